//! `--plot`.

use super::sim;
use rstest::rstest;

/// Lowers the pen, then steps right twice and up once.
const DRAW: &str = "< 4 +32 15 4864 4 +1 15 4864 15 4864 4 +4 15 4864";

#[rstest]
#[case("8 ;+0", 0)]
#[case("15 99", 1)]
fn the_picture_is_kept_however_the_run_ends(#[case] end: &str, #[case] status: i32) {
    let (run, folder) = sim(&format!("{DRAW} {end}"), "--load a.sir --plot p.svg");
    assert_eq!(run.status, status);
    let svg = folder.read("p.svg");
    assert!(
        svg.contains(r#"width="0.41in" height="0.405in" viewBox="-40 -41 82 81""#),
        "{svg}"
    );
    assert!(
        svg.contains(r#"<polyline points="0,0 2,0 2,-1"/>"#),
        "{svg}"
    );
}

#[rstest]
#[case(
    DRAW,
    "--load a.sir",
    "note: the program drew on the plotter; --plot FILE.svg keeps the picture\n"
)]
#[case(
    "<",
    "--load a.sir --plot p.svg",
    "warning: the plotter drew nothing, so p.svg is blank\n"
)]
#[case(
    "< 4 +32 15 4864 L 4 +1 15 4864 4 +8 15 4864 10 N 4 N 7 ;+2 8 L 10 M 4 M 9 L 8 ;+0 N +0 M -2",
    "--load a.sir --plot p.svg",
    "warning: p.svg has only the first 1000000 points of the picture\n"
)]
fn a_lost_or_blank_picture_is_reported(
    #[case] code: &str,
    #[case] flags: &str,
    #[case] message: &str,
) {
    assert_eq!(sim(&format!("{code} 8 ;+0"), flags).0.message(0), message);
}
