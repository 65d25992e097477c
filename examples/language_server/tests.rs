use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///program.txt";

struct Client(Connection);

impl Client {
    fn notify(&self, method: &str, params: Value) {
        self.0
            .sender
            .send(Notification::new(method.to_owned(), params).into())
            .unwrap();
    }

    /// The result of the next response, or the parameters of the next notification.
    fn receive(&self) -> Value {
        match self.0.receiver.recv().unwrap() {
            Message::Response(response) => response.result.unwrap_or_else(|| json!(response.error)),
            Message::Notification(notification) => notification.params,
            Message::Request(request) => panic!("{request:?}"),
        }
    }

    fn ask(&self, method: &str, params: Value) -> Value {
        self.0
            .sender
            .send(Request::new(1.into(), method.to_owned(), params).into())
            .unwrap();
        self.receive()
    }

    fn complete(&self, line: u32, character: u32) -> Value {
        self.ask("textDocument/completion", json!({"textDocument": {"uri": URI}, "position": {"line": line, "character": character}}))
    }
}

fn each<'v>(list: &'v Value, key: &str) -> Vec<&'v str> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[key].as_str().unwrap())
        .collect()
}

#[test]
fn a_text_that_is_being_typed_has_diagnostics_an_outline_and_completion() {
    let (server, client) = Connection::memory();
    let (server, client) = (std::thread::spawn(|| super::serve(server)), Client(client));
    assert_eq!(
        client.ask("initialize", json!({"capabilities": {}}))["capabilities"]["documentSymbolProvider"],
        true
    );
    client.notify("initialized", json!({}));

    let text = "let top = 1;\r\nfn area(width) {\r\n    print \"😀\" + wi\r\n    let\r\n    let half = 2;\r\n}\r\nlet last = 3;";
    client.notify(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": URI, "languageId": "text", "version": 1, "text": text}}),
    );
    let diagnostics = &client.receive()["diagnostics"];
    assert!(
        each(diagnostics, "message")[0].ends_with("help: replace `let` with `;`"),
        "{diagnostics}"
    );
    assert_eq!(
        diagnostics[0]["range"]["start"],
        json!({"line": 3, "character": 4})
    );

    let outline = client.ask(
        "textDocument/documentSymbol",
        json!({"textDocument": {"uri": URI}}),
    );
    assert_eq!(each(&outline, "name"), ["top", "area", "last"]);
    assert_eq!(each(&outline[1]["children"], "name"), ["width", "half"]);

    // The emoji is two units of UTF-16.
    let names = client.complete(2, 19);
    assert_eq!(each(&names, "label"), ["top", "area", "width"]);
    assert_eq!(
        names[0]["textEdit"]["range"]["start"],
        json!({"line": 2, "character": 17})
    );
    assert_eq!(
        each(&client.complete(6, 2), "label"),
        ["let", "fn", "print", "return"]
    );
    assert!(client.complete(99, 99).is_array());

    client.notify("textDocument/didChange", json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"text": "print 1;"}]}));
    assert_eq!(client.receive()["diagnostics"], json!([]));
    assert_eq!(client.ask("unknown", json!({}))["code"], -32601);
    client.ask("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    server.join().unwrap().unwrap();
}
