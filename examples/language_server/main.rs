//! A language server over standard input and output. From one grammar with actions, it gives
//! diagnostics, an outline and completion, all while the text has errors.
//!
//! `cargo build --example language_server`, and then name the program in your editor's settings.

mod positions;
mod syntax;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{Completion, DocumentSymbolRequest, Request as _};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, Diagnostic, DiagnosticSeverity,
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    DocumentSymbol, DocumentSymbolParams, OneOf, Position, PublishDiagnosticsParams,
    ServerCapabilities, SymbolKind, TextDocumentSyncKind, TextEdit, Uri,
};
use serde_json::{from_value, to_value};

use positions::Lines;
use syntax::Declaration;
use syntax::lang::{GRAMMAR, NonTerminal, PARSER, Values};

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let lines = Lines::new(text);
    let diagnostic = |error: grammar_core::InputError| Diagnostic {
        range: lines.range(error.span()),
        severity: Some(DiagnosticSeverity::ERROR),
        message: match error.help() {
            Some(help) => format!("{}\nhelp: {help}", error.message()),
            None => error.message().to_owned(),
        },
        ..Diagnostic::default()
    };
    Values::recover_file(text)
        .1
        .into_iter()
        .map(diagnostic)
        .collect()
}

fn outline(declarations: &[Declaration<'_>], lines: &Lines<'_>) -> Vec<DocumentSymbol> {
    #[allow(deprecated)]
    let symbol = |declaration: &Declaration<'_>| DocumentSymbol {
        name: declaration.name.to_owned(),
        kind: if declaration.is_function {
            SymbolKind::FUNCTION
        } else {
            SymbolKind::VARIABLE
        },
        range: lines.range(declaration.span.clone()),
        selection_range: lines.range(declaration.name_span.clone()),
        children: Some(outline(&declaration.inner, lines)),
        detail: None,
        tags: None,
        deprecated: None,
    };
    declarations.iter().map(symbol).collect()
}

/// The declarations that can be used at `offset`: the functions, and the variables before it.
fn visible<'d, 't>(mut scope: &'d [Declaration<'t>], offset: usize) -> Vec<&'d Declaration<'t>> {
    let mut found: Vec<&Declaration<'_>> = Vec::new();
    while !scope.is_empty() {
        found.extend(
            scope
                .iter()
                .filter(|declared| declared.is_function || declared.span.end < offset),
        );
        let around = scope
            .iter()
            .find(|declared| declared.span.start < offset && offset <= declared.span.end);
        scope = around.map_or(&[], |declared| &declared.inner);
    }
    found
}

fn completions(text: &str, position: Position) -> Vec<CompletionItem> {
    let lines = Lines::new(text);
    let suggestions = PARSER.suggest(NonTerminal::file, text, lines.offset(position));
    let item = |label: &str, kind: CompletionItemKind| CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        text_edit: Some(TextEdit::new(lines.range(suggestions.span()), label.to_owned()).into()),
        ..CompletionItem::default()
    };
    let literals = suggestions
        .terminals()
        .filter_map(|terminal| GRAMMAR.literal(terminal));
    let keywords = literals.filter(|literal| literal.starts_with(char::is_alphabetic));
    let mut items: Vec<CompletionItem> = keywords
        .map(|keyword| item(keyword, CompletionItemKind::KEYWORD))
        .collect();
    if suggestions
        .rules()
        .any(|rule| rule == NonTerminal::reference)
    {
        let declarations = Values::recover_file(text).0.unwrap_or_default();
        for declared in visible(&declarations, suggestions.span().start) {
            let kind = if declared.is_function {
                CompletionItemKind::FUNCTION
            } else {
                CompletionItemKind::VARIABLE
            };
            items.push(item(declared.name, kind));
        }
    }
    items
}

/// The texts that the editor has open, by their URIs.
#[derive(Default)]
struct Server {
    texts: HashMap<String, String>,
}

impl Server {
    fn text(&self, uri: &Uri) -> Outcome<&str> {
        Ok(self
            .texts
            .get(uri.as_str())
            .ok_or("this document is not open")?)
    }

    fn answer(&self, Request { id, method, params }: Request) -> Response {
        let result = || -> Outcome<Option<serde_json::Value>> {
            Ok(Some(match method.as_str() {
                DocumentSymbolRequest::METHOD => {
                    let text = self.text(
                        &from_value::<DocumentSymbolParams>(params)?
                            .text_document
                            .uri,
                    )?;
                    to_value(outline(
                        &Values::recover_file(text).0.unwrap_or_default(),
                        &Lines::new(text),
                    ))?
                }
                Completion::METHOD => {
                    let place = from_value::<CompletionParams>(params)?.text_document_position;
                    to_value(completions(
                        self.text(&place.text_document.uri)?,
                        place.position,
                    ))?
                }
                _ => return Ok(None),
            }))
        };
        match result() {
            Ok(Some(value)) => Response::new_ok(id, value),
            Ok(None) => Response::new_err(id, ErrorCode::MethodNotFound as i32, method),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    /// Takes note of a change to a document, and gives its diagnostics.
    fn note(&mut self, Notification { method, params }: Notification) -> Option<Notification> {
        let (uri, text): (Uri, Option<String>) = match method.as_str() {
            DidOpenTextDocument::METHOD => {
                let document = from_value::<DidOpenTextDocumentParams>(params)
                    .ok()?
                    .text_document;
                (document.uri, Some(document.text))
            }
            DidChangeTextDocument::METHOD => {
                let mut change: DidChangeTextDocumentParams = from_value(params).ok()?;
                (
                    change.text_document.uri,
                    Some(change.content_changes.pop()?.text),
                )
            }
            DidCloseTextDocument::METHOD => (
                from_value::<DidCloseTextDocumentParams>(params)
                    .ok()?
                    .text_document
                    .uri,
                None,
            ),
            _ => return None,
        };
        let found = text.as_deref().map(diagnostics).unwrap_or_default();
        match text {
            Some(text) => self.texts.insert(uri.as_str().to_owned(), text),
            None => self.texts.remove(uri.as_str()),
        };
        Some(Notification::new(
            PublishDiagnostics::METHOD.to_owned(),
            PublishDiagnosticsParams::new(uri, found, None),
        ))
    }
}

fn serve(connection: Connection) -> Outcome<()> {
    connection.initialize(to_value(ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(Default::default()),
        ..ServerCapabilities::default()
    })?)?;
    let mut server = Server::default();
    for message in &connection.receiver {
        let reply: Option<Message> = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => Some(server.answer(request).into()),
            Message::Notification(notification) => server.note(notification).map(Message::from),
            Message::Response(_) => None,
        };
        reply.map_or(Ok(()), |reply| connection.sender.send(reply))?;
    }
    Ok(())
}

fn main() -> Outcome<()> {
    let (connection, threads) = Connection::stdio();
    serve(connection)?;
    Ok(threads.join()?)
}
