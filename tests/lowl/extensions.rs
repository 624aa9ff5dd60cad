//! What ALGEBRA, ML/I and SCAN add to the kernel.

use super::{lowl, program, punched};
use rstest::rstest;

const ML1: &str =
    "DCL MEVAL | DCL OP1 | DCL OPSW | DCL IDPT | DCL IDLEN | DCL HASHPT | DCL HTABPT | DCL SVARPT";

/// Punches from PT to the end of the line.
const ECHO: &str = "[NEXT] LCI PT | GOSUB MDOUCH | LCI PT | BUMP PT,1 | CCN NLREP | GONE NEXT";

/// Loads A with any value of a word. LOWL has no literal for the least.
fn load(number: i32) -> String {
    match number {
        -131072 => "LAL -131071 | SAL 1".into(),
        _ => format!("LAL {number}"),
    }
}

#[test]
fn each_stream_has_its_statements() {
    let body = "MESS 'm' | QMESS 'q' | RMESS 'r' | LCN SPREP | GOSUB MDQCH | LCN TABREP | GOSUB MDRCH \
                | LAL -123 | GOSUB MDERNM | LAL 0 | GOSUB MDOUNM";
    let run = lowl(&program("", body), &[], "");
    assert_eq!(
        (run.status, run.stdout.as_str(), run.stderr.as_str()),
        (0, "r\t0", "mq -123")
    );
}

#[rstest]
#[case("", "")]
#[case("one\n\nthree\n", "[one\n[\n[three\n")]
#[case("no newline", "[no newline\n")]
#[case("a\r\nb\x14ignored\n", "[a\n[b\n")]
fn mdline_reads_lines(#[case] input: &str, #[case] expected: &str) {
    let body =
        |start| format!("GOSUB MDLINE | GO END | RMESS '[' | {start} | STV PT | {ECHO} | GO BEGIN");
    assert_eq!(punched("DCL IBFPT", &body("LAV IBFPT"), input), expected);
    assert_eq!(
        punched("DCL BUFFPT", &body("LAV BUFFPT | AAL 1"), input),
        expected
    );
}

#[test]
fn the_longest_line_fills_the_buffer() {
    let body = "GOSUB MDLINE | GO END | LAV NLPT | SAV BUFFPT | SHOW | GO BEGIN";
    assert_eq!(
        punched(
            "DCL BUFFPT | DCL NLPT",
            body,
            &format!("\n{}\n", "x".repeat(1023))
        ),
        "1 1024"
    );
}

#[rstest]
#[case::orl("", "LAL 12 | ORL 6 | SHOW | LAL -8 | ORL 1 | SHOW", "14 -7")]
#[case::wths("[T] WTHS", "LAA T,C | STV PT | LAI PT | SHOW", "131071")]
#[case::rl(
    "[T] RL FAR,OF(2*LNM) | CON 0 | [FAR] CON 9",
    "LAA T,C | STV PT | LAI PT | AAV PT | STV PT | LAI PT | SHOW",
    "9"
)]
#[case::s_variables(
    "",
    "LAI SVARPT | SHOW | LBV SVARPT | SBL 21 | LAM 0 | SHOW | LBV SVARPT | SBL 2 | LAM 0 | SHOW",
    "24 1 0"
)]
#[case::s21(
    "",
    "LAV SVARPT | SAL 21 | STV PT | LCN QUTREP | GOSUB MDOUCH | LAL 0 | STI PT | GOSUB MDOUCH",
    "\""
)]
#[case::mdread("", "GOSUB MDREAD | GO END | GOSUB MDOUCH | GO BEGIN", "in\tput\n")]
#[case::pseudo_characters(
    "",
    "LCN SLREP | GOSUB MDOUCH | CCN STOPCD | GOEQ END | RMESS 'differ'",
    "differ"
)]
fn ml1(#[case] declarations: &str, #[case] body: &str, #[case] expected: &str) {
    assert_eq!(
        punched(&format!("{ML1} | {declarations}"), body, "in\tput\n"),
        expected
    );
}

#[rstest]
fn mdconv_spells_a_number(#[values(0, 7, 10, -1, 131071, -131071, -131072)] number: i32) {
    let body = format!(
        "{} | STV MEVAL | GOSUB MDCONV \
         | [NEXT] LCI IDPT | GOSUB MDOUCH | BUMP IDPT,1 | DEBUMP IDLEN,1 | LAV IDLEN | CAL 0 | GONE NEXT",
        load(number)
    );
    assert_eq!(punched(ML1, &body, ""), number.to_string());
}

#[rstest]
#[case(-300, 1, 400, "-120000")]
#[case(400, 1, 400, "overflow")]
#[case(-400, 1, 400, "overflow")]
#[case(7, 2, 2, "3")]
#[case(-5, 2, 4, "-2")]
#[case(5, 2, 0, "overflow")]
#[case(8, 2, -2, "-4")]
#[case(-40, 2, -9, "4")]
#[case(-131071, 2, -1, "131071")]
#[case(-131072, 2, -1, "overflow")]
#[case(-131072, 2, -2, "65536")]
fn mdop_multiplies_and_divides(
    #[case] left: i32,
    #[case] switch: i32,
    #[case] right: i32,
    #[case] expected: &str,
) {
    let body = format!(
        "{} | STV OP1 | LAL {switch} | STV OPSW | LAL {right} | STV MEVAL | GOSUB MDOP | GO OVER \
         | LAV MEVAL | SHOW | GO END | [OVER] RMESS 'overflow'",
        load(left)
    );
    assert_eq!(punched(ML1, &body, ""), expected);
}

/// CAT and COT share a chain, on which the newer comes first.
#[rstest]
#[case("CAT", "3 1")]
#[case("horse", "2")]
#[case("EEL", "")]
fn mdfind_finds_the_chain_that_hash_made(#[case] name: &str, #[case] expected: &str) {
    let table = "HASH 'CAT' | CON 1 | HASH 'horse' | CON 2 | HASH 'COT' | CON 3 | [HEADS] THASH";
    let body = format!(
        "LAA HEADS,C | STV HASHPT | LAA NAME,C | STV IDPT | LAL {} | STV IDLEN | GOSUB MDFIND \
         | [NEXT] LAI HTABPT | STV HTABPT | CAL 0 | GOEQ END | LBV HTABPT | LAM 1 | SHOW | GO NEXT",
        name.len()
    );
    assert_eq!(
        punched(&format!("{ML1} | {table} | [NAME] STR '{name}'"), &body, ""),
        expected
    );
}

#[test]
fn a_linkroutine_can_stack_its_link_and_call_itself() {
    let routine = "DCL LINKPT | LINKR DOWN | LAV LINKPT | BSTK | BUMP U,1 | LAV U | CAL 3 | GOGR UP | RMESS '(' \
                   | GOSUB DOWN | RMESS ')' | [UP] UNSTK LINKPT | LINKB";
    assert_eq!(punched(routine, "GOSUB DOWN | RMESS '.'", ""), "((())).");
}

#[rstest]
#[case::rcs(
    "RCS T,OF(3*LNM) | DCL AFTER",
    "LAA T,D | STV PT | LAA AFTER,D | SAV PT | SHOW",
    "3"
)]
#[case::characters(
    "RCS CH,OF(LCH)",
    "LCN QUTREP | STC CH | LCN SPREP | LCV CH | GOSUB MDOUCH",
    "\""
)]
#[case::stci(
    "",
    "LAA U,D | STV PT | LCN SPREP | STCI PT,P | CCV U | GONE END | LAV U | SHOW",
    "32"
)]
#[case::copies("", "LAL 65 | ATOC | GOSUB MDOUCH | LCN NLREP | CTOA | SHOW", "A10")]
#[case::mult("", "LAL -7 | STV U | LAL 1000 | MULT U | SHOW", "-7000")]
#[case::debump("", "DEBUMP U,1 | DEBUMP U,OF(3*LIN) | LAV U | SHOW", "-7")]
#[case::inst(
    "",
    "LAV FFPT | STV PT | LAL 99999 | INST 7 | LAFUN PT | SHOW | LARAND PT | SHOW",
    "7 99999"
)]
#[case::funct(
    "",
    "LAV FFPT | STV PT | FUNCT 22 | BUMP U,63 | FUNCTV U | LAFUN PT | SHOW | LBV PT | LAM LFN | SHOW",
    "22 63"
)]
#[case::lengths(
    "",
    "LAV FFPT | STV PT | INST 0 | FUNCT 16 | LAV FFPT | SAV PT | SAL OF(LIN+LFN) | SHOW",
    "0"
)]
#[case::mdtlis("", "GOSUB MDTLIS | GO END | RMESS 'listed'", "listed")]
#[case::unprintable(
    "",
    "LCN NULREP | GOSUB MDOUCH | LCN SOSREP | GOSUB MDOUCH | LCN EOSREP | GOSUB MDOUCH | LAL -1 | ATOC | GOSUB MDOUCH",
    ""
)]
fn scan(#[case] declarations: &str, #[case] body: &str, #[case] expected: &str) {
    assert_eq!(punched(declarations, body, ""), expected);
}

#[test]
fn div_rounds_down() {
    let numbers = [
        0, 1, -1, 2, 7, -7, 10, -2, 3, -9, 65536, -65536, 99999, 131071, -131071, -131072,
    ];
    let pairs = || {
        numbers
            .iter()
            .flat_map(|&above| numbers[1..].iter().map(move |&below| (above, below)))
    };
    let body: Vec<_> = pairs()
        .map(|(above, below)| format!("{} | STV U | {} | DIV U | SHOW", load(below), load(above)))
        .collect();
    let expected: Vec<_> = pairs()
        .map(|(above, below)| (f64::from(above) / f64::from(below)).floor() as i32)
        .map(|quotient| {
            if quotient == 131072 {
                -131072
            } else {
                quotient
            }
        })
        .collect();
    let results = punched("", &body.join(" | "), "");
    assert_eq!(
        results
            .split(' ')
            .map(|result| result.parse().unwrap())
            .collect::<Vec<i32>>(),
        expected
    );
}

#[test]
fn scan_is_initialised() {
    let variables = "DCL NUMC | DCL ADDRC | DCL NUMN | DCL ADDRN | DCL MAXINT | DCL STATE";
    let body = "LAV NUMC | SHOW | LAV NUMN | SHOW | LAV MAXINT | SHOW | LAV STATE | SHOW \
                | LAV ADDRC | SAV ADDRN | SHOW | LAV ADDRN | AAL 1 | SAV LFPT | SHOW";
    assert_eq!(punched(variables, body, ""), "100 100 131071 0 100 0");
}

#[rstest]
#[case("", "open\n", 1)]
#[case("PROG\nrun\nText\n", "open\nP\nR\nT\n", 4)]
#[case("\nRU\nwhat\nRUN\nQUIT\nRUN\n", "open\nR\n", 5)]
fn mdcom_ends_open_lines_and_obeys_commands(
    #[case] input: &str,
    #[case] results: &str,
    #[case] questions: usize,
) {
    let body = "RMESS 'open' | MESS 'also' | GOSUB MDCOM | [PROG] RMESS 'P' | GOSUB MDCOM \
                | [RUN] RMESS 'R$' | GOSUB MDCOM | [TEXT] RMESS 'T' | GOSUB MDCOM";
    let run = lowl(&program("", body), &[], input);
    let messages = format!("also\n{}", "PROG, RUN, TEXT OR QUIT? ".repeat(questions));
    assert_eq!(
        (run.status, run.stdout.as_str(), run.stderr),
        (0, results, messages)
    );
}

#[test]
fn a_halt_code_ends_the_data_of_one_command() {
    let body = format!(
        "GOSUB MDCOM | [RUN] GOSUB MDLINE | GO BEGIN | LAV BUFFPT | AAL 1 | STV PT | {ECHO} | GO RUN"
    );
    assert_eq!(
        punched("DCL BUFFPT", &body, "RUN\none\n\x14PROG\nRUN\ntwo"),
        "one\ntwo\n"
    );
}

#[test]
fn a_program_may_have_its_own_md_routine() {
    assert_eq!(
        punched(
            "SUBR MDERCH,X,1 | RMESS 'mine' | EXIT 1,MDERCH",
            "GOSUB MDERCH",
            ""
        ),
        "mine"
    );
}

#[test]
fn mdfail_ends_a_run_with_status_1() {
    let run = lowl(&program("", "RMESS 'before' | GOSUB MDFAIL"), &[], "");
    assert_eq!((run.status, run.stdout.as_str()), (1, "before"));
    assert!(
        run.stderr
            .starts_with("error: the program has reported an error\n")
    );
}
