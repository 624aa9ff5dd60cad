//! SCAN with no program.

use super::common::Folder;
use super::{converse, titles};

#[test]
fn statements_are_kept_in_order_and_may_be_replaced_or_deleted() {
    let run = converse(
        "30 print 3\n10 print 1\nPROG\n20 print 2\n10 print 1,1,1 ;longer\n30 stop\ntext\n20\nTEXT\nRUN\n",
    );
    let first = "10 PRINT 1, 1, 1 ;longer\n";
    assert_eq!(
        run.output(),
        format!("{first}20 PRINT 2\n30 STOP\n{first}30 STOP\n111\n")
    );
}

#[test]
fn each_run_starts_afresh_and_its_text_ends_at_a_halt_code() {
    let run = converse(
        "10 AT END\n20 LET N1=N1+1\n30 PRINT N1, L2\nRUN\na b\nQUIT\n\x14RUN\nc\x14QUIT\nRUN\n",
    );
    assert_eq!(run.output(), "13\n11\n");
}

#[test]
fn stop_passes_over_the_rest_of_its_line() {
    let run = converse(&format!(
        "10 AT \"--\"\n20 STOP\nRUN\n{}\nTEXT\n",
        "a ".repeat(2000)
    ));
    assert_eq!(run.output(), "10 AT \"--\"\n20 STOP\n");
}

#[test]
fn an_error_loses_only_its_own_line() {
    let run = converse("10 PRINT 1\n10 PRINT (\nLIST\n20 PRINT 1/0\nRUN\nTEXT\n");
    assert_eq!(run.stdout, "1\n10 PRINT 1\n20 PRINT 1/0\n");
    let expected = [
        "error: statement 10: expected a number, a character or a variable",
        "--> <stdin>:2:11",
        "error: expected a numbered statement, PROG, RUN, TEXT or QUIT",
        "--> <stdin>:3:1",
        "error: statement 20: division by zero",
        "--> <stdin>:4:1",
    ];
    assert_eq!(titles(&run.message(1)), expected);
}

#[test]
fn commands_may_name_files() {
    let folder = Folder::empty()
        .with("p.scan", "10 at end\n")
        .with("a text", "one two\n");
    let lines =
        "PROG FROM p.scan\n20 print l2\ntext to p.scan\nRUN FROM 'a text'\nRUN TO out\nthree\n";
    assert_eq!(folder.pipe(&["scan"], lines).output(), "2\n");
    assert_eq!(folder.read("p.scan"), "10 AT END\n20 PRINT L2\n");
    assert_eq!(folder.read("out"), "1\n");
}

#[test]
fn a_file_is_not_replaced_by_a_run_that_fails() {
    let folder = Folder::empty().with("old", "kept\n");
    let lines =
        "10 PRINT 1, 1/0\nRUN TO old\nRUN FROM old TO old\nRUN FROM none\nTEXT FROM old\nTEXT\n";
    let run = folder.pipe(&["scan"], lines);
    assert_eq!(
        (&*folder.read("old"), &*run.stdout),
        ("kept\n", "10 PRINT 1, 1/0\n")
    );
    let message = run.message(1);
    assert_eq!(message.matches("error: ").count(), 4, "{message}");
    assert!(message.contains("note: old was not written\n"), "{message}");
}

#[test]
fn the_longest_listing_can_be_compiled_again() {
    let statement = format!("1{}PRINT{}\n", "IF1=1THEN".repeat(16), "1,".repeat(75));
    let listing = converse(&format!("{statement}TEXT\n")).output();
    assert!(statement.len() == 301 && listing.len() > 450, "{listing}");
    assert_eq!(converse(&format!("{listing}TEXT\n")).output(), listing);
}
