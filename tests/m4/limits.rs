//! What a run may use.

use crate::common::Folder;
use rstest::rstest;

#[rstest]
#[case::unread_text("define(`a', `a.')a")]
#[case::open_calls("define(`a', `a(a)')a")]
#[case::doubling_text("define(`a', `a($1$1)')a(.)")]
#[case::doubling_arguments("define(`a', `a($@,$@)')a(.)")]
#[case::definitions("define(`a', `pushdef(`b')a')a")]
#[case::wrapped_text("define(`a', `m4wrap(.)a')a")]
#[case::one_argument("define(`a', `.a')len(a")]
#[case::format("format(%2000000000d, 1)")]
#[case::tally("eval(2000000000, 1)")]
#[case::replacement("patsubst(format(%2000d, 1), ., format(%2000d, 1))")]
#[case::command("esyscmd(yes)")]
fn a_runaway_is_stopped(#[case] text: &str) {
    let message =
        "m4:stdin:1: stack overflow: calls, text and definitions need more than 1 MiB (--stack)\n";
    for steps in [&[][..], &["--max-steps=99999999"]] {
        let run = Folder::empty().pipe(&[&["m4", "--stack=1M"], steps].concat(), text);
        assert_eq!(run.message(1), message);
    }
}

#[test]
fn an_endless_loop_runs_out_of_steps() {
    let run = Folder::empty().pipe(&["m4", "--max-steps", "1000"], "\ndefine(`a', `a')a");
    assert_eq!(
        run.message(1),
        "m4:stdin:2: still running after 1000 steps (--max-steps)\n"
    );
}

#[rstest]
#[case::tail_call("define(`f', `ifelse($1, 0, done, `f(decr($1))')')f(100000)")]
#[case::through_builtins(
    "define(`n', 100000)define(`f', `define(`n', decr(n))ifelse(n, 0, done, `indir(`f')')')f"
)]
#[case::new_names(
    "define(`f', `define(`v$1')undefine(`v$1')ifelse($1, 0, done, `f(decr($1))')')f(100000)"
)]
fn a_loop_takes_no_room(#[case] text: &str) {
    for steps in [&[][..], &["--max-steps=99999999"]] {
        assert_eq!(
            Folder::empty()
                .pipe(&[&["m4", "--stack=64K"], steps].concat(), text)
                .output(),
            "done"
        );
    }
}

/// Were the rest of the list copied at each turn, this would copy 200 GB.
#[test]
fn recursion_over_a_long_list_ends() {
    let list: Vec<_> = (0..200_000).map(|it| it.to_string()).collect();
    let text = format!(
        "define(`r', `ifelse($#, 1, `$1', `r(shift($@)) $1')')r({})",
        list.join(",")
    );
    let reversed: Vec<_> = list.into_iter().rev().collect();
    assert!(Folder::empty().pipe(&["m4"], text).output() == reversed.join(" "));
}

#[test]
fn a_deep_stack_of_definitions_can_be_dropped() {
    let text =
        "define(`f', `ifelse($1, 0, , `pushdef(`v', $1)f(decr($1))')')f(500000)v undefine(`v')v";
    assert_eq!(Folder::empty().pipe(&["m4"], text).output(), "1 v");
}

#[test]
fn a_diversion_may_outgrow_the_stack() {
    let text = "divert(1)define(`f', `ifelse($1, 0, , `format(%999d, $1)f(decr($1))')')f(1000)divert(2)undivert(1)";
    assert_eq!(
        Folder::empty()
            .pipe(&["m4", "--stack=64K"], text)
            .output()
            .len(),
        999_000
    );
}
