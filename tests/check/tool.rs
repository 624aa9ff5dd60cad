use super::common::project;
use super::{Folder, names_and_places, warnings};
use rstest::rstest;

const TWO: &str = "Hello!\n<p>\n";

#[rstest]
#[case(&["page.gpm"], 2)]
#[case(&["--allow", "layout-in-text", "page.gpm"], 1)]
#[case(&["expand", "page.gpm", "--allow=layout-in-text,quotes-in-text"], 0)]
#[case(&["expand", "-o", "out", "--depfile", "out.d", "page.gpm"], 2)]
fn flags_allow_warnings_and_no_file_is_written(#[case] command: &[&str], #[case] count: usize) {
    let folder = Folder::empty().with("page.gpm", TWO);
    assert_eq!(warnings(&folder, command, "").len(), count);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn a_file_allows_a_warning_only_in_itself() {
    let page = format!("$REM,<gpm903: allow=split-item,quotes-in-text>;{TWO}$INCLUDE,b;");
    let folder = Folder::empty().with("a.gpm", page).with("b", "<br>");
    assert_eq!(
        warnings(&folder, &["a.gpm"], ""),
        ["layout-in-text a.gpm:1:53", "quotes-in-text b:1:1"]
    );
}

#[test]
fn an_unknown_name_is_refused() {
    let message = Folder::empty()
        .run(&["check", "--allow", "unused", "-"])
        .message(2);
    assert!(message.contains("unused-item"), "{message}");
    assert_eq!(
        Folder::empty()
            .pipe(&[], ":allow unused-items\n")
            .message(2),
        "error: <stdin>:1: no warning is called unused-items; did you mean unused-item?\n"
    );
}

#[test]
fn a_fault_comes_after_the_warnings_that_may_explain_it() {
    let message = Folder::empty()
        .pipe(&["check", "-"], "$DEF, F,1;$F;")
        .message(1);
    let titles: Vec<_> = message
        .lines()
        .filter(|it| it.starts_with(['w', 'e']))
        .collect();
    assert_eq!(
        titles,
        [
            "warning: white space is part of this name [space-in-name]",
            "error: UNDEFINED MACRO"
        ]
    );
}

#[test]
fn the_assembler_checks_what_the_macros_wrote() {
    let check =
        |text: &str| Folder::empty().pipe(&["check", "asm", "--expand", "--use", "sir"], text);
    assert_eq!(check("$PROGRAM,4 +1;").message(0), "");
    assert!(check("$PROGRAM,4 NOWHERE;").message(1).contains("NOWHERE"));
}

#[test]
fn a_program_that_is_only_assembled_is_not_run() {
    let folder = Folder::empty().with("loop.sir", "A 8 B\nB 8 A\n");
    assert_eq!(folder.run(&["check", "loop.sir"]).message(0), "");
}

#[rstest]
fn a_machine_that_nothing_starts_is_refused(#[values("check", "profile")] tool: &str) {
    let folder = Folder::empty().with("a.sir", "A 8 A\n");
    let [batch, job] = [
        &["sim", "--load", "a.sir"][..],
        &[tool, "sim", "--load", "a.sir"],
    ]
    .map(|words| folder.run(words).message(2));
    assert_eq!(job, batch);
}

#[test]
fn the_prompt_warns_of_what_is_typed_or_loaded_and_goes_on() {
    let script = "Hi!\n:load page.gpm\n:allow layout-in-text\n:load page.gpm\n:debug $LEN,a,b;\n<x>\n:c\n:back\n:c\n";
    let messages = Folder::empty()
        .with("page.gpm", TWO)
        .pipe(&[], script)
        .message(0);
    assert_eq!(
        names_and_places(&messages),
        [
            "layout-in-text 1:3",
            "layout-in-text page.gpm:1:6",
            "quotes-in-text page.gpm:2:1",
            "quotes-in-text page.gpm:2:1",
            "quotes-in-text 6:1",
            "unused-item 5:15"
        ]
    );
}

#[test]
fn the_prompt_counts_what_it_does_not_show() {
    let folder = Folder::empty().with("page.gpm", "<br>\n".repeat(40));
    let messages = folder.pipe(&[], ":load page.gpm\n").message(0);
    assert_eq!(names_and_places(&messages).len(), 5);
    assert!(messages.ends_with("note: page.gpm has 35 more of [quotes-in-text]\n"));
    assert_eq!(warnings(&folder, &["page.gpm"], "").len(), 40);
}

#[test]
fn the_manual_lists_every_warning_once() {
    let listed = Folder::empty().pipe(&[], ":allow\n").output();
    let pages = std::fs::read_dir(project().join("docs")).unwrap();
    let manual: String = pages
        .map(|it| std::fs::read_to_string(it.unwrap().path()).unwrap_or_default())
        .collect();
    for name in listed
        .lines()
        .filter_map(|line| line.split_whitespace().next())
    {
        assert_eq!(
            manual.matches(&format!("\n| `{name}` |")).count(),
            1,
            "{name}"
        );
    }
}
