//! The library `sir`, judged by what its code does on the machine.

mod common;

use common::Folder;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

/// What the teleprinter prints.
fn run(source: &str) -> String {
    let folder = Folder::empty().with("a.gpm", source);
    assert_eq!(
        folder
            .run(&["asm", "--expand", "--use", "sir", "a.gpm", "-o", "a.raw"])
            .message(0),
        ""
    );
    folder
        .run(&["sim", "--boot", "a.raw", "--max-steps", "1000000"])
        .output()
}

fn program(code: &str) -> String {
    run(&format!("$VAR,I;$VAR,J;$VAR,N;$PROGRAM,<{code}>;"))
}

#[rstest]
#[case::text("$PRINT,<Hi, all;\n(100%)>;$NEWLINE;$PRINT,;", "Hi, all;\n(100%)\n")]
#[case::extremes("$PRINTNUM,131071;$PRINTNUM,-131071-1;$PRINTNUM,0;", "131071-1310720")]
#[case::zeros_inside("$PRINTNUM,100000;$PRINTNUM,-10;$PRINTNUM,1002;", "100000-101002")]
#[case::precedence("$LET,N, 2 + 3*4 - (1 - 6) ;$PRINTNUM,-N * -2;", "38")]
#[case::large_quotient("$PRINTNUM,131071/-1;", "-131071")]
#[case::nested_loops("$FOR,I,1,3,<$FOR,J,I,3,$PRINTNUM,J;;$PRINT,.;>;", "123.23.3.")]
#[case::empty_range("$FOR,I,1,0,$PRINT,x;;$PRINTNUM,I;", "1")]
#[case::halving("$LET,N,20;$WHILE,N,GT,0,<$PRINTNUM,N%2;$LET,N,N/2;>;", "00101")]
#[case::subroutines(
    "$SUB,TWICE,5 I 1 I;$SUB,FOUR,$CALL,TWICE;$CALL,TWICE;;4 +5 $GOSUB, FOUR, N;$PRINTNUM,N;",
    "20"
)]
#[case::early_return("$SUB,S,<$IF,N,EQ,0,$RETURN,S;;$PRINT,x;>;$CALL,S;10 N $CALL,S;", "x")]
#[case::div("4 +100 $DIV,+7;5 N $PRINTNUM,N;", "14")]
#[case::out_of_line("4 -1 9 $LOC,10 N 8 BACK; 10 I BACK $PRINTNUM,N*10+I;", "10")]
#[case::commas_and_definitions("$IF,0,EQ,0,<$DEF,K,7; 10 N (one, only)>;$PRINTNUM,N+$K;;", "8")]
#[case::stop("$PRINT,a;$STOP;$PRINT,b;", "a")]
#[case::sir_marks_in_code("$IF,0,EQ,0,8 $HERE,+2; 10 N 10 N;$PRINTNUM,N;", "1")]
#[case::initial_values(
    "$VAR,A,5;$VAR,B, -7 ;$VAR,C,+131071;$VAR,D,&17;$VAR,E,;$PRINTNUM,A;$PRINTNUM,B;$PRINTNUM,C;$PRINTNUM,D;$PRINTNUM,E;",
    "5-7131071150"
)]
#[case::a_parameter_outside_the_quotes("$DEF,SAY,<$IF,1,EQ,1,<$PRINT,>?1<;>;>;$SAY,hi;", "hi")]
#[case::a_quoted_comma_in_a_subroutine("$SUB,S,<10 N (one<,> only)>;$CALL,S;$PRINTNUM,N;", "1")]
fn programs(#[case] code: &str, #[case] printed: &str) {
    assert_eq!(program(code), printed);
}

#[rstest]
#[case("EQ", "nyn")]
#[case("NE", "yny")]
#[case("LT", "ynn")]
#[case("LE", "yyn")]
#[case("GT", "nny")]
#[case("GE", "nyy")]
fn relations(#[case] relation: &str, #[case] answers: &str) {
    assert_eq!(
        program(&format!(
            "$FOR,I,-3,-1,<$IFELSE,I,{relation},N-2,$PRINT,y;,$PRINT,n;;>;"
        )),
        answers
    );
}

const EXTREMES: [i64; 17] = [
    -131_072, -131_071, -65_537, -65_536, -40, -9, -2, -1, 0, 1, 2, 8, 9, 65_535, 65_536, 131_070,
    131_071,
];

/// Code that sets a variable to any number that a word holds.
fn set(name: &str, value: i64) -> String {
    format!("$LET,{name},{}+{};", value / 2, value - value / 2)
}

#[test]
fn division_truncates_for_every_sign_and_size() {
    for n in EXTREMES {
        // The one quotient that a word cannot hold is left out.
        let divisors = EXTREMES.into_iter().filter(|&m| m != 0 && n / m < 131_072);
        let (code, printed): (String, String) = divisors
            .map(|m| {
                (
                    set("J", m) + "$PRINTNUM,I/J;$PRINT, ;$PRINTNUM,I%J;$NEWLINE;",
                    format!("{} {}\n", n / m, n % m),
                )
            })
            .unzip();
        assert_eq!(program(&(set("I", n) + &code)), printed, "{n}");
    }
}

/// DIV shifts whatever Q holds into the dividend, so each case is run with Q all zeros and all ones.
#[rstest]
fn div_rounds_down(#[values("+0", "-1")] q: &str) {
    for n in EXTREMES {
        let divisors = EXTREMES
            .into_iter()
            .filter(|&m| m > 0 && n.div_euclid(m).abs() < 65_536);
        let (code, printed): (String, String) = divisors
            .map(|m| {
                (
                    format!("0 {q} 4 I $DIV,+{m};5 N $PRINTNUM,N;$NEWLINE;"),
                    format!("{}\n", n.div_euclid(m)),
                )
            })
            .unzip();
        assert_eq!(program(&(set("I", n) + &code)), printed, "{n}");
    }
}

#[test]
fn each_pool_gets_its_own_routines() {
    let source =
        "[NEXT] $CHAR,60; $PRINTNUM,7/2;8 NEXT $POOL;[NEXT] NEXT $PRINTNUM,9/2;$STOP;$POOL;";
    assert_eq!(run(source), "34");
}

#[rstest]
#[case("$EXPR,1+;", "an expression lacks an operand")]
#[case("$EXPR,();", "an expression lacks an operand")]
#[case("$EXPR,(A+B;", "cannot read \"(A\" as an operand")]
#[case("$EXPR,2X;", "cannot read \"2X\" as an operand")]
#[case("$IF,1,=,1,;", "= is not one of EQ NE LT LE GT GE")]
#[case("$PRINT,é;", "the teleprinter cannot print é")]
#[case("$EXPR,<1+(?1)>;", "cannot read \"?1\" as an operand")]
#[case("$EXPR,<?2>;", "cannot read \"?2\" as an operand")]
#[case(
    "$VAR,N,K;",
    "VAR was given `K` but needs a number or another SIR constant"
)]
#[case(
    "$SUB,S,<10 N (one, only)>;",
    "SUB needs each separator in its code to be quoted"
)]
fn faults(#[case] call: &str, #[case] message: &str) {
    let said = Folder::empty()
        .pipe(&["expand", "--use", "sir"], call)
        .message(1);
    assert!(said.lines().next().unwrap().ends_with(message), "{said}");
}

/// An expression and its value, which is `None` if any part of it leaves the range of a word.
fn expression() -> impl Strategy<Value = (String, Option<i64>)> {
    let number = prop_oneof![-20..20_i64, -131_071..131_072_i64]
        .prop_map(|number| (number.to_string(), Some(number)));
    prop_oneof![4 => number, 1 => Just(("N".to_owned(), Some(-37)))].prop_recursive(
        3,
        10,
        2,
        |inner| {
            (
                inner.clone(),
                prop::sample::select(&['+', '-', '*', '/', '%'][..]),
                inner,
            )
                .prop_map(|(left, sign, right)| {
                    let value = left.1.zip(right.1).and_then(|(left, right)| match sign {
                        '+' => Some(left + right),
                        '-' => Some(left - right),
                        '*' => Some(left * right),
                        '/' => left.checked_div(right),
                        _ => left.checked_rem(right),
                    });
                    (
                        format!("({} {sign} {})", left.0, right.0),
                        value.filter(|value| value.abs() < 131_072),
                    )
                })
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

    #[test]
    fn expressions_have_the_values_that_rust_gives_them(cases in prop::collection::vec(expression(), 40)) {
        let cases = cases.iter().filter_map(|(text, value)| Some((format!("$PRINTNUM,{text};$NEWLINE;"), format!("{}\n", (*value)?))));
        let (code, values): (String, String) = cases.unzip();
        prop_assert_eq!(program(&format!("$LET,N,-37;{code}")), values);
    }
}
