//! The library `sir`, judged by what its code does on the machine.

mod common;

use common::{Folder, Run, project};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

/// Assembles `source` and runs it, with `keys` typed at the teleprinter.
fn run_with_keys(source: &str, keys: &str) -> Run {
    let folder = Folder::empty().with("a.gpm", source);
    assert_eq!(
        folder
            .run(&["asm", "--expand", "--use", "sir", "a.gpm", "-o", "a.raw"])
            .message(0),
        ""
    );
    folder.pipe(&["sim", "--boot", "a.raw", "--max-steps", "5000000"], keys)
}

/// What the teleprinter prints.
fn run(source: &str) -> String {
    run_with_keys(source, "").output()
}

fn with_variables(code: &str) -> String {
    format!("$VAR,I;$VAR,J;$VAR,N;$PROGRAM,<{code}>;")
}

fn program(code: &str) -> String {
    run(&with_variables(code))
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
#[case::names_that_are_evaluated_late("$DEF,X,N;$IF,0,EQ,0,$LET,<$X;>,3;;$PRINTNUM,N;", "3")]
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
#[case("$ARRAY,T,0;", "ARRAY was given `0` but needs a size from 1 to 8000")]
#[case("$ARRAY,T,8001;", "needs a size from 1 to 8000")]
#[case("$ARRAY,T,99999999999999999999;", "needs a size from 1 to 8000")]
#[case("$ARRAY,T,N;", "needs a size from 1 to 8000")]
#[case("$ARRAY,T,;", "needs a size from 1 to 8000")]
#[case("$ARRAY,T[5],5;", "ARRAY was given `T[5]` but needs a name")]
#[case(
    "$VAR,T[5];",
    "VAR was given `T[5]` but makes only one word: use ARRAY"
)]
#[case(
    "$ARRAY,T,5;$EXPR,T[5];",
    "`T[5]` is out of range: the subscripts of T run from 0 to 4"
)]
#[case(
    "$ARRAY,T,5;$LET,T[-1],0;",
    "`T[-1]` is out of range: the subscripts of T run from 0 to 4"
)]
#[case("$ARRAY,T,5;$EXPR,T[99999999999999999999];", "run from 0 to 4")]
#[case("$EXPR,T[I];", "`T` has a subscript but no ARRAY has declared it")]
#[case(
    "$VAR,N;$LET,N[0],1;",
    "`N` has a subscript but no ARRAY has declared it"
)]
#[case("$ARRAY,T,5;$PROGRAM,;$EXPR,T[0];", "no ARRAY has declared it")]
#[case("$ARRAY,T,5;$EXPR,1+T;", "`T` is an array and needs a subscript")]
#[case("$ARRAY,T,5;$EXPR,T[t];", "`t` is an array and needs a subscript")]
#[case(
    "$ARRAY,NUMBERS,5;$LET, number ,1;",
    "`number` is an array and needs a subscript"
)]
#[case("$ARRAY,T,5;$READNUM,T;", "`T` is an array and needs a subscript")]
#[case(
    "$LET,T,1;$ARRAY,T,5;",
    "`T` was used without a subscript before ARRAY declared it"
)]
#[case("$ARRAY,T,5;$EXPR,T[];", "an expression lacks an operand")]
#[case("$ARRAY,T,5;$EXPR,T[I+1;", "the brackets in \"T[I+1\" do not match")]
#[case("$ARRAY,T,5;$EXPR,(T[I)];", "the brackets in \"(T[I)]\" do not match")]
#[case("$ARRAY,T,5;$LET,T 1],0;", "the brackets in \"T1]\" do not match")]
#[case(
    "$ARRAY,T,5;$EXPR,T[1][2];",
    "cannot read \"T[1][2]\" as an element of an array"
)]
#[case(
    "$ARRAY,T,5;$LET,T[1]+1,0;",
    "cannot read \"T[1]+1\" as an element of an array"
)]
#[case(
    "$ARRAY,T,5;$LET,(T[1]),0;",
    "cannot read \"(T[1])\" as an element of an array"
)]
#[case("$EXPR,[1];", "cannot read \"[1]\" as an element of an array")]
#[case(
    "$ARRAY,T,5;$DIV,T[1];",
    "DIV was given `T[1]` but needs an address: use / in an expression"
)]
#[case("$READNUM,;", "there is no name to store in")]
#[case("$READCHAR, ;", "there is no name to store in")]
fn faults(#[case] call: &str, #[case] message: &str) {
    let said = Folder::empty()
        .pipe(&["expand", "--use", "sir"], call)
        .message(1);
    assert!(said.lines().next().unwrap().ends_with(message), "{said}");
}

#[rstest]
#[case::starts_as_zeros("$FOR,I,0,4,$PRINTNUM,T[I];;", "00000")]
#[case::both_ends("$LET,T[0],1;$LET,I,4;$LET,T[I],2;$PRINTNUM,T[I-4]*10+T[4];", "12")]
#[case::nested(
    "$LET,T[1],3;$LET,T[T[1]],4;$LET, t [ T[T[1]] ] ,-9;$PRINTNUM,-T[T[T[I+1]]];",
    "9"
)]
#[case::condition("$LET,T[3],1;$WHILE,T[I],EQ,T[I+1],10 I;$PRINTNUM,I;", "2")]
#[case::division_on_both_sides("$LET,N,7;$LET,T[N/2],N%4;$PRINTNUM,100/T[N%4];", "33")]
#[case::counter("$LET,I,2;$FOR,T[I],1,3,$PRINTNUM,T[2];;", "123")]
#[case::result("$SUB,S,4 +6;$LET,I,1;$GOSUB,S,T[I+1];$PRINTNUM,T[2];", "6")]
#[case::declared_in_a_subroutine("$SUB,S,<$ARRAY,U,1;$LET,U[I],8;>;$CALL,S;$PRINTNUM,U[0];", "8")]
#[case::sir_address("$LET,T+2,5;$LET,N (is T[2]),T[2];$PRINTNUM,N;", "5")]
#[case::above("$LET,I,5;$PRINT,a;$LET,T[I],1;$PRINT,b;", "a\nT[5] is out of range\n")]
#[case::below("$PRINTNUM,T[I-1];", "\nT[-1] is out of range\n")]
#[case::far_above("$ARRAY,U,2;$LET,T[I],U[I+65536];", "\nU[65536] is out of range\n")]
fn arrays(#[case] code: &str, #[case] printed: &str) {
    assert_eq!(program(&format!("$ARRAY,T,5;{code}")), printed);
}

#[rstest]
fn an_array_takes_as_many_words_as_its_size(#[values(1, 2, 12, 13, 24, 145, 7000)] size: u32) {
    let code = format!("$ARRAY,T,{size};$VAR,AFTER;4 $LOC,0 T; 2 $LOC,0 AFTER; 5 N $PRINTNUM,N;");
    assert_eq!(program(&code), size.to_string());
}

#[test]
fn arrays_that_do_not_fit_are_an_error() {
    let source = "$ARRAY,T,5000;$ARRAY,U,5000;$VAR,N;$PROGRAM,$LET,N,1;;";
    let said = Folder::empty()
        .pipe(&["asm", "--expand", "--use", "sir"], source)
        .message(1);
    assert!(said.starts_with("error: E5"), "{said}");
}

#[test]
fn a_later_block_may_share_an_array_or_reuse_its_name() {
    let source = "[T B] $ARRAY,T,2;$ARRAY,U,2;$CHAR,60; $LET,T[0+1],7;8 B $POOL;\
                  [T B] $VAR,U,2;B $PRINTNUM,T[U-1];$PRINTNUM,T[U];$STOP;$POOL;";
    assert_eq!(run(source), "7\nT[2] is out of range\n");
}

const ECHO_NUMBERS: &str = "$FOR,I,1,2,<$READNUM,N;$PRINTNUM,N;$PRINT,.;>;";

#[rstest]
#[case::lines("12\n-34\n", "12.-34.")]
#[case::white_space("\n \t+5 \r\n\n0007\t", "5.7.")]
#[case::extremes("131071 -131071\n", "131071.-131071.")]
#[case::zeros("0 -0\n", "0.0.")]
#[case::letter("1 2x\n", "1.\nnot a number\n")]
#[case::just_below_the_digits("/\n", "\nnot a number\n")]
#[case::just_above_the_digits("1:\n", "\nnot a number\n")]
#[case::comma("1,000\n", "\nnot a number\n")]
#[case::lone_sign("- 1\n", "\nnot a number\n")]
#[case::two_signs("+-1\n", "\nnot a number\n")]
#[case::last_digit_overflows("131072\n", "\nnumber too large\n")]
#[case::would_wrap("-262145\n", "\nnumber too large\n")]
fn reading_numbers(#[case] keys: &str, #[case] printed: &str) {
    assert_eq!(
        run_with_keys(&with_variables(ECHO_NUMBERS), keys).output(),
        printed
    );
}

#[test]
fn the_end_of_the_input_is_never_taken_for_a_number() {
    let run = run_with_keys(&with_variables(ECHO_NUMBERS), "1\n");
    assert_eq!((run.status, run.stdout.trim_end()), (1, "1."));
}

#[test]
fn characters_come_without_parity_and_a_number_takes_the_one_that_ends_it() {
    let code = "$ARRAY,T,4;$READNUM,T[I];$FOR,I,1,3,$READCHAR,T[I];;\
                $FOR,I,0,3,<$PRINTNUM,T[I];$PRINT, ;>;";
    assert_eq!(
        run_with_keys(&with_variables(code), "9 AC\r\n").output(),
        "9 65 67 10 "
    );
}

#[rstest]
fn a_program_may_have_its_own_use_for_a_name(#[values("ARRAY", "READNUM", "READCHAR")] name: &str) {
    let code = format!("$DEF,{name},<$PRINT,own;>;$VAR,{name},4;${name};$PRINTNUM,{name};");
    assert_eq!(program(&code), "own4");
}

#[test]
fn arrays_survive_the_redefinition_of_other_names() {
    let spoiled = ["COND", "CHAR", "VAL", "SET", "LOC", "PRINT", "EXPR", "STOP"]
        .map(|name| format!("$DEF,{name},spoiled;"));
    let code = "$ARRAY,t,13;$LET,t[I],13;$PRINTNUM,t[t[I]];";
    assert_eq!(
        program(&(spoiled.concat() + code)),
        "\nt[13] is out of range\n"
    );
}

#[rstest]
fn the_sieve_finds_the_primes(#[values(0, 2, 3, 97, 5000)] limit: u32) {
    let source = std::fs::read_to_string(project().join("scripts/sieve.gpm")).unwrap();
    let primes: String = (2..limit)
        .filter(|n| (2..*n).all(|divisor| n % divisor != 0))
        .map(|prime| format!("{prime}\n"))
        .collect();
    assert_eq!(
        run_with_keys(&source, &format!("{limit}\n")).output(),
        format!("primes below {primes}")
    );
}

/// An expression and its value, which is `None` if any part of it leaves the range of a word.
type Expression = (String, Option<i64>);

fn number(values: impl Strategy<Value = i64>) -> impl Strategy<Value = Expression> {
    let number = values.prop_map(|number| (number.to_string(), Some(number)));
    prop_oneof![4 => number, 1 => Just(("N".to_owned(), Some(-37)))]
}

fn operation(operand: BoxedStrategy<Expression>) -> impl Strategy<Value = Expression> {
    let sign = prop::sample::select(&['+', '-', '*', '/', '%'][..]);
    (operand.clone(), sign, operand).prop_map(|(left, sign, right)| {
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
}

fn expression() -> impl Strategy<Value = Expression> {
    number(prop_oneof![-20..20_i64, -131_071..131_072_i64]).prop_recursive(3, 10, 2, operation)
}

/// What the array `T` holds in the generated expressions.
const TABLE: [i64; 7] = [3, -5, 6, 0, 1000, 2, 1];

/// A subscript of `TABLE` made from any expression, by adding to it if it is out of range.
fn subscript((text, value): Expression) -> Option<(String, usize)> {
    let index = value?.rem_euclid(TABLE.len() as i64);
    let text = match index - value? {
        0 => text,
        offset => format!("{text} + {offset}"),
    };
    value
        .filter(|value| value.abs() < 100_000)
        .map(|_| (text, index as usize))
}

fn expression_with_elements() -> impl Strategy<Value = Expression> {
    number(-2..9_i64).prop_recursive(4, 10, 2, |inner| {
        let element = inner
            .clone()
            .prop_filter_map("has no value", subscript)
            .prop_map(|(text, index)| (format!("T[{text}]"), Some(TABLE[index])));
        prop_oneof![element, operation(inner)]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

    #[test]
    fn expressions_have_the_values_that_rust_gives_them(cases in prop::collection::vec(expression(), 40)) {
        let cases = cases.iter().filter_map(|(text, value)| Some((format!("$PRINTNUM,{text};$NEWLINE;"), format!("{}\n", (*value)?))));
        let (code, values): (String, String) = cases.unzip();
        prop_assert_eq!(program(&format!("$LET,N,-37;{code}")), values);
    }

    #[test]
    fn elements_are_read_and_written_as_in_rust(
        cases in prop::collection::vec((expression_with_elements(), expression_with_elements()), 20),
    ) {
        let mut code = format!("$ARRAY,T,{0};$ARRAY,U,{0};$LET,N,-37;", TABLE.len());
        code.extend(TABLE.iter().enumerate().map(|(index, value)| format!("$LET,T[{index}],{value};")));
        let (mut model, mut printed) = ([0; TABLE.len()], String::new());
        for (target, (text, value)) in cases {
            if let Some(((target, index), value)) = subscript(target).zip(value) {
                code += &format!("$LET,U[{target}],{text};$FOR,I,0,{},<$PRINTNUM,U[I];$NEWLINE;>;", TABLE.len() - 1);
                model[index] = value;
                printed.extend(model.map(|value| format!("{value}\n")));
            }
        }
        prop_assert_eq!(program(&code), printed);
    }
}
