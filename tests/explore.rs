//! `gpm903 explore` and `:explore`: the command line, and the data in the page. `page/` has the tests in a browser.

mod common;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use common::Folder;
use flate2::read::GzDecoder;
use rstest::rstest;
use serde_json::{Value, json};
use std::io::Read;

const SHOP: &str = "$DEF,ROW,<?1: ?2>;$ROW,tea,2;\n";

fn shop() -> Folder {
    Folder::empty().with("shop.gpm", SHOP)
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// The page's data, and all the rest of it.
fn split(html: &str) -> (Value, String) {
    let (before, rest) = html.split_once(r#"type="application/gzip">"#).unwrap();
    let (packed, after) = rest.split_once("</script>").unwrap();
    let mut bytes = Vec::new();
    let gzip = BASE64_STANDARD.decode(packed).unwrap();
    GzDecoder::new(&gzip[..]).read_to_end(&mut bytes).unwrap();
    let (json, columns) = bytes.split_at(bytes.iter().position(|&it| it == b'\n').unwrap());
    let mut data: Value = serde_json::from_slice(json).unwrap();
    let mut varints = columns[1..].split_inclusive(|&byte| byte < 0x80);
    let tables = data["tables"].as_object_mut().unwrap().values_mut();
    for column in tables.flat_map(|it| it.as_object_mut().unwrap().values_mut()) {
        let rows = varints.by_ref().take(column.as_u64().unwrap() as usize);
        *column = rows.scan(0, add_varint).collect();
    }
    assert_eq!(varints.next(), None);
    (data, [before, after].concat())
}

fn add_varint(sum: &mut i64, bytes: &[u8]) -> Option<i64> {
    let number = (bytes.iter().rev()).fold(0, |high, byte| high << 7 | i64::from(byte & 0x7F));
    *sum += (number >> 1) * if number & 1 == 1 { -1 } else { 1 };
    Some(*sum)
}

fn data(folder: &Folder) -> Value {
    split(&folder.read("page.html")).0
}

fn column(data: &Value, table: &str, name: &str) -> Vec<i64> {
    serde_json::from_value(data["tables"][table][name].clone()).unwrap()
}

fn call_names(data: &Value) -> Vec<&str> {
    let names = column(data, "calls", "name").into_iter();
    let text = |it| data["texts"][it as usize].as_str().unwrap();
    names.map(text).collect()
}

#[rstest]
#[case("a.gpm", SHOP, "expand", "ROW")]
#[case("a.m4", "define(`row', `$1: 2')row(tea)\n", "m4", "row")]
#[case("a.ml1", "MCSKIP MT,<>\nMCDEF ROW AS <tea: 2>\nROW\n", "ml1", "ROW")]
#[case("a.sap", "replace ROW <x; 30 x>;\nROW(tea)\n", "sap", "ROW")]
fn every_language_has_a_page(
    #[case] file: &str,
    #[case] text: &str,
    #[case] command: &str,
    #[case] last_call: &str,
) {
    let folder = Folder::empty().with(file, text);
    let run = folder.run(&["explore", "-o", "page.html", file]);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "", ""));
    let data = data(&folder);
    assert_eq!(data["output"], folder.run(&[command, file]).output());
    assert_eq!(data["files"][0]["text"], text);
    assert_eq!(call_names(&data).last(), Some(&last_call));
    assert_eq!(
        (&data["fault"], &data["leftOut"]),
        (&json!(null), &json!([]))
    );
}

#[rstest]
#[case("len(a, b)", 0)]
#[case("include(`nowhere')", 1)]
fn a_tool_fails_only_if_m4_would(
    #[case] text: &str,
    #[case] status: i32,
    #[values("m4", "explore -o page.html", "profile")] command: &str,
) {
    let words: Vec<_> = command.split(' ').chain(["a.m4"]).collect();
    let run = Folder::empty().with("a.m4", text).run(&words);
    assert_eq!((run.status, run.stderr.is_empty()), (status, false));
}

#[rstest]
#[case("explore -o page.html expand -o out.txt shop.gpm")]
#[case("explore --use core --output=page.html expand shop.gpm -o out.txt")]
#[case("explore -opage.html -D X=1 shop.gpm")]
#[case("explore shop.gpm -o page.html")]
#[case("explore -o page.html m4 -o out.txt shop.gpm")]
fn the_first_o_is_the_tools_and_the_job_writes_nothing(#[case] line: &str) {
    let folder = shop();
    assert_eq!(folder.run(&words(line)).output(), "");
    assert_eq!(data(&folder)["command"], format!("gpm903 {line}"));
    assert!(!folder.path("out.txt").exists());
}

#[rstest]
#[case(
    "explore expand shop.gpm -o page.html",
    "explore needs its own -o before `expand`, since the one after is the command's"
)]
#[case(
    "explore -o page.html nothing.gpm",
    "cannot read nothing.gpm: no such file or folder"
)]
#[case(
    "explore -o shop.gpm shop.gpm",
    "cannot write shop.gpm: it is also an input"
)]
#[case(
    "explore -o shop.gpm outer.gpm",
    "cannot write shop.gpm: it is also an input"
)]
#[case(
    "explore -o page.html stop.sir",
    "only an expansion of macros can be explored, and this runs the 903"
)]
#[case(
    "explore -o page.html sim",
    "only an expansion of macros can be explored, and this runs the 903"
)]
fn a_refusal_writes_nothing(#[case] line: &str, #[case] cause: &str) {
    let folder = shop()
        .with("outer.gpm", "$INCLUDE,shop.gpm;")
        .with("stop.sir", "8 ;+0\n");
    let message = folder.run(&words(line)).message(2);
    assert_eq!(message, format!("error: {cause}\n"));
    assert_eq!(folder.read("shop.gpm"), SHOP);
    assert!(!folder.path("page.html").exists());
}

#[test]
fn a_page_can_go_from_one_standard_stream_to_the_other() {
    let html = shop().pipe(&words("explore -o - expand"), SHOP).output();
    assert_eq!(split(&html).0["output"], "tea: 2\n");
}

#[test]
fn a_run_that_faults_has_its_page_and_its_message() {
    let folder = Folder::empty().with("a.gpm", "$DEF,F,<$NOPE,?1;>;before $F,x;");
    let message = folder.run(&words("explore -o page.html a.gpm")).message(1);
    assert_eq!(message, folder.run(&["expand", "a.gpm"]).message(1));
    let data = data(&folder);
    assert_eq!(data["fault"], 0);
    assert_eq!(data["messages"][0]["text"], message);
    assert_eq!(data["output"], "before ");
    assert_eq!(call_names(&data), ["DEF", "F", "NOPE"]);
    assert_eq!(column(&data, "steps", "call").last(), Some(&2));
}

#[cfg(unix)]
#[rstest]
#[case("explore -o page.html a.m4", "")]
#[case("debug a.m4", ":explore page.html\n:continue\n:explore page.html\n")]
fn a_command_runs_once_and_a_note_is_written_once(#[case] line: &str, #[case] script: &str) {
    let source = "esyscmd(`echo ran >> log; echo said')errprint(`noted\n')";
    let folder = Folder::empty().with("a.m4", source);
    assert_eq!(folder.pipe(&words(line), script).message(0), "noted\n");
    assert_eq!(folder.read("log"), "ran\n");
    let data = data(&folder);
    assert_eq!(data["output"], "said\n");
    assert_eq!(data["messages"][0]["text"], "noted\n");
}

#[test]
fn none_of_the_users_text_is_in_the_markup() {
    let name = "<!--&\"{{data}}.m4";
    let text = b"</script><!--\xFF\xF0\x9F\x98\x80\r\ndefine(`a', `{{data}}')a\0";
    let folder = shop().with(name, text);
    let [plain, odd] =
        ["shop.gpm", name].map(|file| split(&folder.run(&["explore", "-o", "-", file]).output()));
    assert_eq!(plain.1, odd.1);
    assert_eq!(odd.0["output"], "</script><!--?😀\r\n{{data}}");
    assert_eq!(odd.0["files"][0]["name"], name);
    assert_eq!(column(&odd.0, "pieces", "start"), [0, 18, 26]);
    assert!(odd.0["files"][0]["text"].as_str().unwrap().ends_with('\0'));
}

#[test]
fn the_page_refers_to_nothing_outside_it() {
    let (_, rest) = split(&shop().run(&words("explore -o - shop.gpm")).output());
    for reference in ["src=", "href=", "url(", "://", "\nimport ", "\nexport "] {
        assert!(!rest.contains(reference), "{reference}");
    }
}

#[test]
fn what_is_left_out_is_said_on_the_page_and_at_the_terminal() {
    let folder = Folder::empty().with("long.gpm", "x".repeat((16 << 20) + 5));
    let run = folder.run(&words("explore -o page.html long.gpm"));
    let lines = [
        "a page has room for 4 MiB of output, in 500000 pieces: it leaves out the last 12582917 bytes",
        "a page has room for 16 MiB of source: it leaves out 5 bytes, from long.gpm on",
    ];
    let notes = lines.map(|it| format!("note: {it}\n")).concat();
    assert_eq!(run.message(0), notes);
    assert_eq!(data(&folder)["leftOut"], json!(lines));
}

const CODE: &str = "$DEF,LOAD,<4 ?1>;START $LOAD,+7;\n8 ;+0\n";

#[rstest]
#[case("explore -o page.html asm --expand a.gpm", "")]
#[case("run -", ":load a.gpm\n:asm\n:explore page.html\n")]
fn each_word_of_a_program_has_its_sir(#[case] line: &str, #[case] script: &str) {
    let folder = Folder::empty().with("a.gpm", CODE);
    folder.pipe(&words(line), script).output();
    let data = data(&folder);
    assert_eq!(data["output"], "START 4 +7\n8 ;+0\n");
    assert_eq!(
        data["words"][0],
        json!({"address": "8", "octal": "100012", "meaning": "4 10", "label": "START", "output": [6, 10]})
    );
}

#[test]
fn a_program_with_errors_opens_at_its_sir() {
    let folder = Folder::empty().with("a.gpm", CODE.replace("+7", "NOPE"));
    let run = folder.run(&words("explore -o page.html asm --expand a.gpm"));
    let data = data(&folder);
    assert_eq!(data["messages"][0]["text"], run.message(1));
    assert_eq!(data["messages"][0]["output"], json!([8, 12]));
    assert_eq!((&data["fault"], &data["words"]), (&json!(0), &json!([])));
}

#[test]
fn at_a_stop_the_page_ends_there_and_the_run_goes_on() {
    let folder = shop();
    let script = ":step 2\n:explore page.html\n:continue\n";
    let run = folder.pipe(&["debug", "shop.gpm"], script);
    let note = "note: the run is stopped, so the page ends at step 3\n";
    assert_eq!(run.stderr, note);
    assert!(run.output().contains("tea: 2\n"));
    let data = data(&folder);
    assert_eq!(column(&data, "steps", "number"), [0, 1, 2, 3, 3]);
    assert_eq!(data["output"], "");
}

#[rstest]
#[case(":explore page.html", "nothing is running")]
#[case(":load shop.gpm\n:explore", "the form is :explore FILE")]
#[case(":load shop.gpm\n:explore shop.gpm", "it is also an input")]
#[case(":asm stop.sir\n:run\n:explore page.html", "this runs the 903")]
fn the_prompt_refuses_too(#[case] script: &str, #[case] cause: &str) {
    let folder = shop().with("stop.sir", "8 ;+0\n");
    let message = folder.pipe(&["run", "-"], script).message(2);
    assert!(message.contains(cause), "{message}");
    assert_eq!(folder.read("shop.gpm"), SHOP);
    assert!(!folder.path("page.html").exists());
}
