//! A client of the adapter. It fails on any byte that is not part of a message.

use crate::common::{BINARY, Folder};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// Only a hang takes so long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub folder: Folder,
    adapter: Child,
    messages: Receiver<Value>,
    last_seq: u64,
    /// The events that have come and not been waited for, less the output.
    events: VecDeque<Value>,
    output: Vec<Value>,
}

impl Editor {
    pub fn connect(folder: Folder) -> Self {
        let mut command = Command::new(BINARY);
        command.arg("dap").current_dir(folder.path(""));
        command.env("CLICOLOR_FORCE", "1");
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut adapter = command.spawn().unwrap();
        let mut stream = BufReader::new(adapter.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let messages = std::iter::from_fn(|| read_message(&mut stream));
            for (message, seq) in messages.zip(1..) {
                assert_eq!(message["seq"], seq);
                let _ = sender.send(message);
            }
        });
        Self {
            folder,
            adapter,
            messages,
            last_seq: 0,
            events: VecDeque::new(),
            output: Vec::new(),
        }
    }

    pub fn initialize(folder: Folder) -> Self {
        let mut editor = Self::connect(folder);
        editor.ask("initialize", json!({"adapterID": "gpm903"}));
        editor.event("initialized");
        editor
    }

    pub fn launch(folder: Folder, arguments: Value) -> Self {
        let mut editor = Self::initialize(folder);
        editor.ask("launch", arguments);
        editor
    }

    pub fn write(&mut self, bytes: &str) {
        let stream = self.adapter.stdin.as_mut().unwrap();
        stream.write_all(bytes.as_bytes()).unwrap();
    }

    pub fn send(&mut self, command: &str, arguments: Value) {
        self.last_seq += 1;
        let request = json!({"seq": self.last_seq, "type": "request", "command": command, "arguments": arguments});
        let request = request.to_string();
        self.write(&format!(
            "Content-Length: {}\r\n\r\n{request}",
            request.len()
        ));
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .flatten()
            .next()
            .unwrap()
    }

    /// The body of the response to a request that must succeed.
    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.exchange(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// The message of the response to a request that must fail.
    pub fn refusal(&mut self, command: &str, arguments: Value) -> String {
        let response = self.exchange(command, arguments);
        assert_eq!(response["success"], false, "{response}");
        text(&response["message"])
    }

    /// The body of the next event of this kind.
    pub fn event(&mut self, name: &str) -> Value {
        self.event_among(&[name])["body"].take()
    }

    /// The reason for the next stop, or `exit N`.
    pub fn stop(&mut self) -> String {
        let event = self.event_among(&["stopped", "exited"]);
        if event["event"] == "stopped" {
            return text(&event["body"]["reason"]);
        }
        self.event("terminated");
        format!("exit {}", event["body"]["exitCode"])
    }

    /// Makes a move, whose response must come before its stop.
    pub fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({"threadId": 1}));
        assert!(self.events.iter().all(|it| it["event"] != "stopped"));
        self.stop()
    }

    /// All the output of one category so far.
    pub fn output(&self, category: &str) -> String {
        let bodies = self.output.iter().filter(|it| it["category"] == category);
        bodies.map(|it| text(&it["output"])).collect()
    }

    pub fn await_output(&mut self, category: &str, wanted: &str) {
        while !self.output(category).contains(wanted) {
            assert_eq!(self.receive(), None);
        }
    }

    pub fn set_breakpoints(&mut self, file: &str, breakpoints: Value) -> Vec<Value> {
        let source = json!({"path": self.folder.path(file)});
        let arguments = json!({"source": source, "breakpoints": breakpoints});
        list(&self.ask("setBreakpoints", arguments)["breakpoints"])
    }

    pub fn break_at(&mut self, name: &str) {
        self.ask(
            "setFunctionBreakpoints",
            json!({"breakpoints": [{"name": name}]}),
        );
    }

    pub fn frames(&mut self) -> Vec<Value> {
        list(&self.ask("stackTrace", json!({"threadId": 1}))["stackFrames"])
    }

    /// Each frame as `NAME at FILE:LINE:COLUMN`.
    pub fn stack(&mut self) -> Vec<String> {
        let line = |it: &Value| {
            let (name, file) = (text(&it["name"]), text(&it["source"]["name"]));
            format!("{name} at {file}:{}:{}", it["line"], it["column"])
        };
        self.frames().iter().map(line).collect()
    }

    pub fn top(&mut self) -> String {
        self.stack().remove(0)
    }

    /// The name and reference of each scope of the `index`th frame from the top.
    pub fn scopes(&mut self, index: usize) -> Vec<(String, Value)> {
        let frame = self.frames().remove(index);
        let scopes = list(&self.ask("scopes", json!({"frameId": frame["id"]}))["scopes"]);
        let scope = |it: &Value| (text(&it["name"]), it["variablesReference"].clone());
        scopes.iter().map(scope).collect()
    }

    pub fn variables(&mut self, reference: &Value) -> Vec<Value> {
        list(&self.ask("variables", json!({"variablesReference": reference}))["variables"])
    }

    /// Each variable as `NAME = VALUE`.
    pub fn values(&mut self, reference: &Value) -> Vec<String> {
        let line = |it: &Value| format!("{} = {}", text(&it["name"]), text(&it["value"]));
        self.variables(reference).iter().map(line).collect()
    }

    /// The result, or `refused: ` and the message.
    pub fn evaluate(&mut self, context: &str, index: usize, expression: &str) -> String {
        let frame = self.frames().remove(index);
        let arguments =
            json!({"expression": expression, "context": context, "frameId": frame["id"]});
        let response = self.exchange("evaluate", arguments);
        match response["success"] == true {
            true => text(&response["body"]["result"]),
            false => format!("refused: {}", text(&response["message"])),
        }
    }

    pub fn type_line(&mut self, line: &str) -> String {
        self.evaluate("repl", 0, line)
    }

    /// Closes the adapter's input, and gives its exit status.
    pub fn close(&mut self) -> Option<i32> {
        self.adapter.stdin = None;
        self.exit_status()
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        let end = std::iter::repeat_with(|| self.messages.recv_timeout(PATIENCE));
        let end = end.filter_map(Result::err).next();
        assert_eq!(end, Some(mpsc::RecvTimeoutError::Disconnected));
        self.adapter.wait().unwrap().code()
    }

    fn exchange(&mut self, command: &str, arguments: Value) -> Value {
        self.send(command, arguments);
        let response = self.response();
        assert_eq!(response["request_seq"], self.last_seq, "{response}");
        assert_eq!(response["command"], command);
        response
    }

    fn event_among(&mut self, names: &[&str]) -> Value {
        loop {
            let is_wanted = |it: &Value| names.iter().any(|name| it["event"] == *name);
            match self.events.iter().position(is_wanted) {
                Some(index) => return self.events.remove(index).unwrap(),
                None => assert_eq!(self.receive(), None),
            }
        }
    }

    /// Takes one message, and gives it if it is a response.
    fn receive(&mut self) -> Option<Value> {
        let mut message = self.messages.recv_timeout(PATIENCE).unwrap();
        match message["event"].as_str() {
            Some("output") => self.output.push(message["body"].take()),
            Some(_) => self.events.push_back(message),
            None => return Some(message),
        }
        None
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.adapter.kill();
        let _ = self.adapter.wait();
    }
}

fn read_message(stream: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    stream.read_line(&mut header).unwrap();
    if stream.read_line(&mut header).unwrap() == 0 {
        assert_eq!(header, "");
        return None;
    }
    let length = header.strip_prefix("Content-Length: ").expect(&header);
    let mut body = vec![0; length.strip_suffix("\r\n\r\n").unwrap().parse().unwrap()];
    stream.read_exact(&mut body).unwrap();
    Some(serde_json::from_slice(&body).unwrap())
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}

pub fn list(value: &Value) -> Vec<Value> {
    value.as_array().unwrap().clone()
}
