//! The edges of the `core` and `calculus` libraries.

mod common;

use common::{Folder, Run, project};
use proptest::prelude::*;
use rstest::rstest;

fn run(library: &str, flags: &[&str], text: &str) -> Run {
    Folder::empty().pipe(&[&["expand", "--use", library], flags].concat(), text)
}

fn core(text: &str) -> String {
    run("core", &[], text).output()
}

/// The first line of a fault, and what is said under the call at fault.
fn complaint(library: &str, text: &str) -> String {
    let message = run(library, &[], text).message(1);
    assert!(message.contains("--> <stdin>:1:"), "{message}");
    let label = message
        .lines()
        .nth(4)
        .and_then(|line| line.split_once("^ "))
        .map_or("", |(_, label)| label);
    format!(
        "{} {label}",
        message
            .lines()
            .next()
            .unwrap()
            .trim_start_matches("error: ")
    )
    .trim()
    .to_owned()
}

#[rstest]
fn loading_prints_nothing(#[values("core", "calculus")] library: &str) {
    assert_eq!(
        run(library, &[], ""),
        Run {
            status: 0,
            stdout: String::new(),
            stderr: String::new()
        }
    );
}

#[rstest]
#[case("$IF,,a,b;$IF,-3,a,b;$IF, 1 ,a,b;$IF,00,a,b;$IF, ,a,b;", "baabb")]
#[case(
    "$IF,1,ok,<$FAIL,no;>;$IF,0,<$FAIL,no;>,ok;$WHEN,0,<$FAIL,no;>;",
    "okok"
)]
#[case("$IF,1,<$DEF,A,kept;>,;$A;", "kept")]
#[case("$DEF,SECOND,<?2>;$SECOND,$IF,1,<a,b>,;;", "b")]
#[case("$AND,0,<$FAIL,no;>;$AND,5,7;$OR,0,<$DEF,T,9;$T;>;$NOT,;", "0111")]
#[case("$EQ,<$A,;>,<$A,;>;$EQ,,;$NE,,a;$EQ,a, a;", "1110")]
#[case(
    "$LT,-9223372036854775808,9223372036854775807;$GT,1,-9223372036854775808;$LE,-2,-3;$GE, 07,+7;",
    "1101"
)]
#[case("$MIN,+05,6; $MAX,-1,-01; $ABS,0; $ABS,7;", "5 -1 0 7")]
#[case(
    "$ISNUMBER, +7 ;$ISNUMBER,-;$ISNUMBER,1 2;$ISNUMBER,--1;$ISNUMBER,<1,>;$ISNUMBER,٣;",
    "100000"
)]
#[case(
    "$TOBASE,0,2; $TOBASE,35,36; $TOBASE,-9223372036854775808,16;",
    "0 Z -8000000000000000"
)]
#[case(
    "$FROMBASE,-8000000000000000,16; $FROMBASE, +zZ ,36;",
    "-9223372036854775808 1295"
)]
#[case("$DEF,N,-1;$NEXT,N;$NEXT,N;$LEN,$UNIQUE,;;$UNIQUE,<,>;", "011,2")]
fn conditions_and_numbers(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(core(text), expected);
}

#[rstest]
#[case("$FOR,I,1,0,x;$FOR,I,5,5,<$I;>;", "5")]
#[case("$FOR,I,-3,+02,<$I; >;", "-3 -2 -1 0 1 2 ")]
#[case("$FOR,I,9223372036854775806,9223372036854775807,.;", "..")]
#[case("$FOR,I,1,3,<$FOR,J,$I;,3,<$I;$J; >;>;", "11 12 13 22 23 33 ")]
#[case("$DEF,I,outer;$FOR,I,1,2,<$FOR,I,8,9,<$I;>;$I;>;$I;", "891892outer")]
#[case("$FOR,I,1,3,<$DEF,M$I;,$I;$I;;>;$M1;$M3;$DEFINED,I;", "11330")]
#[case("$FOR,I,1,3,<$I;$SET,I,9;>;", "123")]
#[case("$FOR,I,1,3,<$I;,>;", "1,2,3,")]
#[case("$DEF,THIRD,<?3>;$THIRD$FOR,I,1,4,<,$I;>;;", "3")]
#[case("$FOR,DEF,1,2,<$DEF;>;$FOR,FOR,3,4,<$FOR;>;", "1234")]
#[case("$WHILE,0,x;$WHILE,<$DEFINED,A;>,x;", "")]
#[case(
    "$DEF,A,0;$DEF,B,0;$WHILE,<$LT,$NEXT,A;,3;>,<$SET,B,0;$WHILE,<$LT,$NEXT,B;,3;>,<$A;$B;,>;>;",
    "11,12,21,22,"
)]
#[case("$WHILE,<$NOT,$DEFINED,DONE;;>,<once$DEF,DONE,;>;", "once")]
#[case(
    "$FOREACH,X,,x;$FOREACH,X,<<>>,<[$X;]>;$FOREACH,X,<,>,<($X;)>;",
    "[]()()"
)]
#[case("$FOREACH,X,<<$A;>,<?1!>,<<q>>,a;b>,<[$X;]>;", "[$A;][?1!][<q>][a;b]")]
#[case("$FOREACH,X,<$ADD,1,$MUL,2,3;;,b>,<[$X;]>;", "[7][b]")]
#[case("$FOREACH,ROW,<<a,b>,<c>>,<$FOREACH,X,$ROW;,<$X;>;/>;", "ab/c/")]
#[case("$FOREACH,X,<a,b>,<$DEF,$X;,$X;$X;;>;$b;$a;", "bbaa")]
fn loops(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(core(text), expected);
}

#[rstest]
#[case("$FOR,I,1,100000,<$SET,SUM,$ADD,$SUM;,$I;;;>;")]
#[case("$DEF,I,0;$WHILE,<$LT,$I;,100000;>,<$SET,SUM,$ADD,$SUM;,$NEXT,I;;;>;")]
fn a_long_loop_needs_little_stack(#[case] text: &str) {
    let flags = ["--stack", "96K", "--max-steps", "30000000"];
    assert_eq!(
        run("core", &flags, &format!("$DEF,SUM,0;{text}$SUM;")).output(),
        "5000050000"
    );
}

#[test]
fn a_long_list_takes_steps_and_stack_in_proportion() {
    let flags = ["--stack", "4M", "--max-steps", "20000000"];
    assert_eq!(
        run("core", &flags, "$FOLD,ADD,0,$MAP,ABS,$RANGE,-20000,-1;;;").output(),
        "200010000"
    );
}

#[rstest]
#[case(
    "$RANGE,1,0;|$MAP,F,;|$FILTER,F,;|$FOLD,F,s,;|$JOIN,,-;|$REST,;|$REST,a;|$SPLIT,,-;",
    "|||s||||"
)]
#[case("$MAP,TRIM,<a,<b,c>,,<$X;>>;", "a,<b,c>,<>,<$X;>")]
#[case(
    "$COUNT,$APPEND,,;;$COUNT,$REST,<a,>;;$COUNT,$FILTER,NOT,<1,>;;",
    "111"
)]
#[case("$DEF,TWICE,<$DEF,T,?1;$T;$T;>;$MAP,TWICE,<a,b>;$DEFINED,T;", "aa,bb0")]
#[case("$DEF,SUM,<$FOLD,ADD,0,?1;>;$MAP,SUM,<<1,2>,<>,<3,4,5>>;", "3,0,12")]
#[case("$FOLD,APPEND,,<a,<b,c>>;", "a,<b,c>")]
#[case(
    "$NTH,<a,<b,c>,d>,02;$FIRST,<,b>;$MEMBER,<a,<b,c>>,<b,c>;$MEMBER,,;",
    "b,c10"
)]
#[case("$JOIN,<,a,>,<, >;", ", a, ")]
#[case("$SPLIT,-a--b-,-; $SPLIT,a::b:::c,::;", "<>,a,<>,b,<> a,b,:c")]
#[case("$SPLIT,<x,y $A; <p q>>, ;", "<x,y>,<$A;>,<<p q>>")]
#[case("$SPLIT,<a,b>,<,>;", "a,b")]
fn lists(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(core(text), expected);
}

#[rstest]
#[case(
    "$INDEX,,a;$INDEX,a,;$INDEX,ab,abc;$INDEX,äöü,ü;$INDEX,<a,b>,<,>;",
    "01032"
)]
#[case(
    "$REPLACE,aaaaa,aa,<$a,>;|$REPLACE,,a,b;|$REPLACE,aba,a,;",
    "$a,$a,a||b"
)]
#[case("$UPPER,<az`{é$x,<y>;>;$LOWER,AZ@[;", "AZ`{é$X,<Y>;az@[")]
#[case("[$TRIM,;][$TRIM, \t\n;][$TRIM,\n< a,$ >\t;]", "[][][a,$]")]
#[case(
    "$REPEAT,x,0;$REPEAT,<$A,>,2;$LEN,$REPEAT,ab,1000001;;",
    "$A,$A,2000002"
)]
#[case(
    "$PADLEFT,long,2,;$PADLEFT,é,3,·;$PADRIGHT,a,-1,;$PADRIGHT,a,2,<,>;",
    "long··éaa,"
)]
fn strings(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(core(text), expected);
}

#[rstest]
#[case(
    "$IF,yes,a,b;",
    "FAIL: IF was given `yes` but needs a test that is a number such as 1 or 0"
)]
#[case(
    "$NOT,<$EQ,1,a;>;",
    "FAIL: NOT was given `$EQ,1,a;` but needs a test that is a number such as 1 or 0"
)]
#[case("$IF,1,a;", "NO ARGUMENT 3 IF was given 2 items")]
#[case("$FOR,I,one,2,x;", "BAD NUMBER item 2, `one`, is not a number")]
#[case("$FOR,I,1,,x;", "BAD NUMBER item 3, ``, is not a number")]
#[case("$ADD,a,1;", "BAD NUMBER item 1, `a`, is not a number")]
#[case("$LT,1,b;", "BAD NUMBER item 2, `b`, is not a number")]
#[case("$DIV,1,0;", "INVALID CALL division by zero")]
#[case(
    "$WHILE,$LT,1,2;,x;",
    "FAIL: WHILE was given `1` but needs a quoted test that can become false"
)]
#[case("$INC,N;", "UNDEFINED MACRO no macro is called `N`")]
#[case(
    "$DEF,N,;$INC,N;",
    "FAIL: INC was given `N` but needs a macro whose text is a number"
)]
#[case(
    "$NTH,<a,b>,3;",
    "FAIL: NTH was given `a,b` but needs a list with an element 3"
)]
#[case(
    "$NTH,<a,b>,0;",
    "FAIL: NTH was given `a,b` but needs a list with an element 0"
)]
#[case(
    "$FIRST,;",
    "FAIL: FIRST was given `` but needs a list with an element 1"
)]
#[case("$MAP,NOPE,a;", "UNDEFINED MACRO no macro is called `NOPE`")]
#[case(
    "$DEF,F,<?1,?1>;$MAP,F,a;",
    "FAIL: MAP was given `F` but needs each separator in its result to be quoted"
)]
#[case(
    "$DEF,L,<a,b>;$COUNT,<$L;>;",
    "FAIL: COUNT was given `a,b` but needs each separator that an element gives to be quoted"
)]
#[case(
    "$TOBASE,5,1;",
    "FAIL: TOBASE was given `1` but needs a base from 2 to 36"
)]
#[case(
    "$FROMBASE,78,8;",
    "FAIL: FROMBASE was given `78` but needs digits in base 8"
)]
#[case(
    "$FROMBASE,-,8;",
    "FAIL: FROMBASE was given `-` but needs digits in base 8"
)]
#[case(
    "$REPLACE,a,,b;",
    "FAIL: REPLACE was given `` but needs some text to look for"
)]
#[case(
    "$REPEAT,a,-1;",
    "FAIL: REPEAT was given `-1` but needs a count that is not negative"
)]
#[case(
    "$PADLEFT,a,3,xy;",
    "FAIL: PADLEFT was given `xy` but needs one character to fill with"
)]
#[case("$ASSERT,0,<too big, $N;>;", "FAIL: too big, $N;")]
#[case("$ASSERTEQ,5,4;", "FAIL: expected `4` but found `5`")]
fn a_wrong_item_is_named(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(complaint("core", text), expected);
}

#[rstest]
#[case("core", "$IF,1,<@>,;", "IF")]
#[case("core", "$IF,0,,<@>;", "IF")]
#[case("core", "$WHEN,1,<$LEN,@;>;", "WHEN")]
#[case("core", "$AND,1,<@>;", "AND")]
#[case("core", "$OR,0,<@>;", "OR")]
#[case("core", "$FOR,I,1,2,<@>;", "FOR")]
#[case("core", "$WHILE,<@>,x;", "WHILE")]
#[case("core", "$WHILE,<$NOT,0;>,<@>;", "WHILE")]
#[case("core", "$FOREACH,X,a,<@>;", "FOREACH")]
#[case("core", "$FOREACH,X,<a,@>,x;", "FOREACH")]
#[case("core", "$MAP,TRIM,<@>;", "MAP")]
#[case("core", "$JOIN,<@>,;", "JOIN")]
#[case("calculus", "$D,<,@>;", "D")]
#[case("sir", "$PROGRAM,<$PRINT,@;>;", "PROGRAM")]
#[case("sir", "$SUB,S,<$PRINT,@;>;", "SUB")]
#[case("sir", "$IF,1,EQ,1,<$PRINT,@;>;", "IF")]
#[case("sir", "$IF,1,EQ,<@>,;", "IF")]
#[case("sir", "$IFELSE,1,EQ,1,<$PRINT,@;>,;", "IFELSE")]
#[case("sir", "$IFELSE,1,EQ,1,,<$PRINT,@;>;", "IFELSE")]
#[case("sir", "$WHILE,1,EQ,1,<$PRINT,@;>;", "WHILE")]
#[case("sir", "$FOR,I,1,2,<$PRINT,@;>;", "FOR")]
fn a_parameter_in_quoted_text_is_a_fault(
    #[case] library: &str,
    #[case] call: &str,
    #[case] name: &str,
    #[values(0, 1)] number: u8,
) {
    let text = format!(
        "$DEF,M,<{}>;$M,hi;",
        call.replace('@', &format!("?{number}"))
    );
    assert_eq!(
        complaint(library, &text),
        format!("NO ARGUMENT {number} the text given to {name} has no parameters")
    );
    let message = run(library, &[], &text).message(1);
    let place = format!("--> <stdin>:1:{}\n", text.find('?').unwrap() + 1);
    assert!(
        message.contains(&place) && message.contains("step out of the quotes"),
        "{message}"
    );
}

#[test]
fn a_library_macro_ignores_surplus_items_as_any_macro_does() {
    assert_eq!(core("$ADD,1,2,3;$WHEN,1,a,,b;"), "3a");
    assert_eq!(core("$ADD,1,2,, \n,$DEF,A,b;;"), "3");
}

/// Each library's examples, as calls with their results.
fn examples(library: &str) -> Vec<(String, String)> {
    let source = std::fs::read_to_string(project().join(format!("prelude/{library}.gpm"))).unwrap();
    let lines: Vec<&str> = source.lines().collect();
    let example = |pair: &[&str]| {
        Some((
            pair[0].strip_prefix("## > ")?.into(),
            pair[1].strip_prefix("## = ")?.into(),
        ))
    };
    lines.windows(2).filter_map(example).collect()
}

#[rstest]
fn every_example_works_under_other_marks(#[values("core", "calculus")] library: &str) {
    let respell = |text: &str| {
        let pairs = "$,;<>?!".chars().zip("§¦¶«»~¬".chars());
        pairs.fold(text.to_owned(), |text, (usual, other)| {
            text.replace(usual, &other.to_string())
        })
    };
    for (call, result) in examples(library) {
        assert_eq!(
            run(library, &["--marks", "§¦¶«»~¬"], &respell(&call)).output(),
            respell(&result),
            "{call}"
        );
    }
}

#[test]
fn the_usual_marks_are_plain_text_under_others() {
    let text = "[MAP:UPPER:{a,b:<c:$d;}] [D:[*:X:X]]";
    assert_eq!(
        run("core", &["--use", "calculus", "--marks", "[:]{}#"], text).output(),
        "A,B:<C:$D; D/DX X*X = 2*X"
    );
}

#[rstest]
fn every_example_survives_the_redefinition_of_all_other_names(
    #[values("core", "calculus")] library: &str,
) {
    let source = std::fs::read_to_string(project().join(format!("prelude/{library}.gpm"))).unwrap();
    let defined = source
        .lines()
        .filter_map(|line| line.strip_prefix("$DEF,")?.split(',').next());
    let built_in =
        "VAL UPDATE SET BAR LEG COND QUOTE EVAL DEFINED LEN SUBSTR CODE CHAR FAIL DEF".split(' ');
    let names: Vec<&str> = defined
        .filter(|name| !name.contains('.'))
        .chain(built_in)
        .collect();
    for (call, result) in examples(library) {
        let others = names
            .iter()
            .filter(|name| !call.split(['$', ',', ';']).any(|word| word == **name));
        let spoiled: String = others.map(|name| format!("$DEF,{name},spoiled;")).collect();
        assert_eq!(
            run(library, &[], &(spoiled + &call)).output(),
            result,
            "{call}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: proptest::test_runner::RngSeed::Fixed(903),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn searching_agrees_with_rust(text in "[ab$,;?!é ]{1,24}", part in "[ab,]{1,2}") {
        let index = text.find(&part).map_or(0, |at| text[..at].chars().count() + 1);
        let pieces: String = text.split(&part).map(|piece| format!("[{piece}]")).collect();
        let both = format!("<{text}>,<{part}>");
        prop_assert_eq!(
            core(&format!("$INDEX,{both};|$REPLACE,{both},+;|$FOREACH,P,$SPLIT,{both};,<[$P;]>;")),
            format!("{index}|{}|{pieces}", text.replace(&part, "+"))
        );
    }
}

#[rstest]
#[case("$*,1,$X;;", "X = 1")]
#[case("$+,$*,0,$Y;;,$^,$X;,1;;", "X = 1")]
#[case("$/,$^,$Y;,0;,1;", "1 = 0")]
#[case("$*,$X;,$*,$Y;,$X;;;", "X*Y*X = Y*X+X*(DY/DX*X+Y)")]
#[case("$+,X,$+,Y,-2;;", "X+Y-2 = 1+DY/DX")]
#[case("$-,X,$-,Y,X;;", "X-(Y-X) = 1-(DY/DX-1)")]
#[case("$-,X,$-,0,Y;;", "X+Y = 1+DY/DX")]
#[case("$-,$SIN,X;,$SIN,X;;", "0 = 0")]
#[case("$/,$*,X,6;,-4;", "-3*X/2 = -3/2")]
#[case("$/,X,$*,2,A;;", "X/(2*A) = 1/(2*A)")]
#[case("$/,X,Y;", "X/Y = (Y-X*DY/DX)/Y^2")]
#[case("$^,X,-1;", "X^(-1) = -X^(-2)")]
#[case("$^,X,$/,1,2;;", "X^(1/2) = X^(-1/2)/2")]
#[case("$^,$^,X,2;,3;", "X^6 = 6*X^5")]
#[case("$+,$*,$EXP,0;,X;,$LOG,1;;", "X = 1")]
#[case("$^,2,X;", "2^X = 2^X*LOG(2)")]
#[case("$/,1,$DERIVATIVE,Y;;", "1/(DY/DX) = -D2Y/DX2/(DY/DX)^2")]
#[case("\n  $+, $SIN,X; , 007\n;\n", "SIN(X)+7 = COS(X)")]
fn derivatives_are_tidy(#[case] expression: &str, #[case] expected: &str) {
    assert_eq!(
        run("calculus", &[], &format!("$D,{expression};")).output(),
        format!("D/DX {expected}")
    );
}

#[rstest]
#[case(
    "$D,X+1;",
    "FAIL: `X+1` is not a whole number or a name or an expression in prefix form"
)]
#[case(
    "$SIN,;",
    "FAIL: `` is not a whole number or a name or an expression in prefix form"
)]
#[case(
    "$*,1.5,X;",
    "FAIL: `1.5` is not a whole number or a name or an expression in prefix form"
)]
#[case("$/,X,$-,Y,Y;;", "FAIL: the expression divides by zero")]
#[case("$^,0,-1;", "FAIL: the expression divides by zero")]
#[case(
    "$FUNCTION,X;",
    "FAIL: FUNCTION was given `X` but needs a name other than X"
)]
#[case("$+,X;", "NO ARGUMENT 2 + was given 1 item")]
fn a_wrong_operand_is_named(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(complaint("calculus", text), expected);
}
