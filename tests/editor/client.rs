//! A client of rust-analyzer, with one file open.

use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    text: String,
    count: i32,
}

/// The program, if its version is that of rustc. Its server for macros reads no other's output.
pub fn find() -> Option<String> {
    let version = |program: &str| {
        let printed = Command::new(program).arg("--version").output().ok()?.stdout;
        Some(
            String::from_utf8(printed)
                .ok()?
                .split(' ')
                .nth(1)?
                .to_owned(),
        )
    };
    let program = std::env::var("GRAMMAR_RUST_ANALYZER").unwrap_or_else(|_| "rust-analyzer".into());
    (version(&program)? == version("rustc")?).then_some(program)
}

impl Client {
    /// Opens `src/main.rs` of the crate in `folder`, and waits until its macros are built.
    pub fn start(program: &str, folder: &Path) -> Self {
        let mut server = Command::new(program)
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (output, root) = (
            BufReader::new(server.stdout.take().unwrap()),
            format!("file://{}", folder.display()),
        );
        let mut client = Client {
            server,
            output,
            uri: format!("{root}/src/main.rs"),
            text: String::new(),
            count: 0,
        };
        client.ask(
            "initialize",
            json!({
                "rootUri": root,
                "capabilities": {"experimental": {"serverStatusNotification": true}},
                "initializationOptions": {"checkOnSave": false, "cachePriming": {"enable": false}},
            }),
        );
        client.notify("initialized", json!({}));
        client.notify("textDocument/didOpen", json!({"textDocument": {"uri": client.uri, "languageId": "rust", "version": 0, "text": ""}}));
        while !matches!(client.receive(), Message::Notification(status) if status.params["quiescent"] == true)
        {
        }
        client
    }

    fn send(&mut self, message: impl Into<Message>) {
        message
            .into()
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    fn receive(&mut self) -> Message {
        let message = Message::read(&mut self.output)
            .unwrap()
            .expect("rust-analyzer has ended");
        if let Message::Request(request) = &message {
            self.send(Response::new_ok(request.id.clone(), Value::Null));
        }
        message
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        /// The server asks for the request again with these codes.
        const OUTDATED: [i32; 2] = [-32801, -32802];
        self.count += 1;
        self.send(Request::new(self.count.into(), method.to_owned(), &params));
        loop {
            match self.receive() {
                Message::Response(Response {
                    error: Some(error), ..
                }) if OUTDATED.contains(&error.code) => return self.ask(method, params),
                Message::Response(response) => {
                    return response.result.unwrap_or_else(|| json!(response.error));
                }
                _ => {}
            }
        }
    }

    /// Makes `marked` the text, without its `$`, and asks about the place of that mark.
    pub fn at(&mut self, method: &str, marked: &str) -> Value {
        let before = &marked[..marked.find('$').unwrap()];
        let position = json!({"line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len()});
        self.text = marked.replace('$', "");
        self.notify("textDocument/didChange", json!({"textDocument": {"uri": self.uri, "version": self.count}, "contentChanges": [{"text": self.text}]}));
        self.ask(&format!("textDocument/{method}"), json!({
            "textDocument": {"uri": self.uri}, "position": position, "newName": "renamed", "context": {"includeDeclaration": true, "triggerKind": 1},
        }))
    }

    /// The text from the start of each of `places` to the end of its line.
    pub fn lines_at(&self, places: &Value) -> Vec<&str> {
        let rest = |place: &Value| {
            let [line, column] = ["line", "character"]
                .map(|key| place["range"]["start"][key].as_u64().unwrap() as usize);
            &self.text.lines().nth(line).unwrap()[column..]
        };
        let mut lines: Vec<&str> = places.as_array().into_iter().flatten().map(rest).collect();
        lines.sort();
        lines.dedup();
        lines
    }

    /// The places that renaming at the mark would change.
    pub fn renamed(&mut self, marked: &str) -> Vec<&str> {
        let edit = self.at("rename", marked);
        self.lines_at(&edit["documentChanges"][0]["edits"])
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
