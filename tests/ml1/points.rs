//! Breakpoints and watches, set at the prompt.

use super::PREAMBLE;
use super::common::Folder;
use rstest::rstest;

#[rstest]
#[case(":watch P1", "MCSET P1=4", "watch 1: P1 is updated")]
#[case(":watch T3", "MCDEF F AS <MCSET T3=0\n>\nF", "watch 1: T3 is updated")]
#[case(":watch C1", "MCCVAR 1,9\nMCSET C1=a", "watch 1: C1 is updated")]
#[case(":watch S19", "%1.", "watch 1: S19 is updated")]
#[case(":break B WITH (", "MCDEF B WITH ( ) AS x\nB(1)", "#0 enter B <1>")]
#[case(":break A-B", "MCDEF A WITHS - WITHS B AS x\nA- B", "#0 enter A - B")]
fn a_point_stops_the_run(#[case] point: &str, #[case] program: &str, #[case] stop: &str) {
    let script = format!(":dialect ml1\n{PREAMBLE}{point}\n{program}\n:continue\n");
    let output = Folder::empty().pipe(&[], script).output();
    assert!(
        output.lines().any(|line| line.starts_with(stop)),
        "{output}"
    );
}
