//! Each error, what is said of it, and how the process goes on.

use crate::run;
use rstest::rstest;

/// The title and the help of each message.
fn gist(messages: &str) -> Vec<&str> {
    messages
        .lines()
        .filter_map(|line| {
            line.strip_prefix("error: ")
                .or(line.trim().strip_prefix("= help: "))
        })
        .collect()
}

#[test]
fn a_message_gives_the_place_and_every_call_that_led_there() {
    let result = run("MCDEF HALF ; AS <%%A1./2.>\nMCDEF TOP AS <x\nHALF %A3.;>\n(TOP) %S5.\n");
    assert_eq!(result.stdout, "(x\n) 2\n");
    assert_eq!(
        result
            .message(1)
            .split_inclusive('\n')
            .take(13)
            .collect::<String>(),
        "\
error: A3 is illegal macro element
 --> in.ml1:5:7
  |
5 | HALF %A3.;>
  |       ^^
  |
  = note: detected in insert % with arguments  1) A3
          called from line 1 of argument 1 of macro HALF  (in.ml1:5:6)
          evaluated in line 1 of argument 1 of insert %  (in.ml1:3:19)
          called from line 1 of macro HALF with arguments  1) %A3.  (in.ml1:3:18)
          called from line 2 of macro TOP with no arguments  (in.ml1:5:1)
          called from line 6 of source text  (in.ml1:6:2)
  = note: Insert % aborted due to above error
"
    );
}

#[test]
fn an_unmatched_call_is_shown_where_it_began() {
    let result = run("MCDEF IF THEN OPT ELSE FI OR FI OR NL WITH NL ALL AS x\nkept IF a\nTHEN b\n");
    assert_eq!(result.stdout, "kept ");
    assert_eq!(
        result.message(1),
        "\
error: Delimiter ELSE or FI or (NL)(NL) of macro IF in line 4 of current text not found
 --> in.ml1:4:6
  |
4 | kept IF a
  |      ^^ this call begins here, and would end at FI or (NL)(NL)
  |
  = note: detected in line 5 of source text  (in.ml1:5:7)
"
    );
}

#[test]
fn a_note_has_its_context_and_shows_control_characters() {
    let result = run("MCSET S2=0\nMCDEF SAY ; AS <MCNOTE got %A1.\n>\nSAY \x1b[2J;\n");
    assert_eq!(
        (result.status, &*result.stderr),
        (
            0,
            "
got \\x1b[2J
detected in line 1 of macro SAY with arguments  1) \\x1b[2J  (in.ml1:4:17)
called from line 3 of source text  (in.ml1:6:1)
"
        )
    );
}

#[rstest]
#[case("(%P11.)", "()", &["P11 is illegal macro element", "there are P1 to P10; MCPVAR makes more"])]
#[case("(%S25.)", "()", &["S25 is illegal macro element", "there are S1 to S24"])]
#[case("(%C1.)", "()", &["C1 is illegal macro element", "there are no C variables yet; MCCVAR makes more"])]
#[case("MCDEF M AS <(%D1.)>\nM", "()", &["D1 is illegal macro element", "this call of macro M has 0 arguments"])]
#[case("MCGO L0\non", "on", &[
    "L0 is illegal macro element", "labels count from 1; MCGO L0 returns, from any text but the source text"
])]
#[case("MCSET P1=5\nMCSET P1=9223372036854775807+P1\n%P1.", "5", &[
    "Arithmetic overflow", "integers have 64 bits, and none is divided by zero"
])]
#[case("MCWARN @\n@ <a>", "@ a", &[
    "Illegal macro name after warning, viz \"<\"", "with S3 set to 1, such a marker is plain text"
])]
#[case("MCDEF M AS <a<b>%1>\n(M)", "(ab)", &["Delimiter . of insert % in line 1 of current text not found"])]
#[case("MCSTOP !\n<a!b", "a!b", &["Delimiter > of skip < in line 4 of current text not found"])]
#[case("MCDEF M AS <%L1.a%L1.b>\nM", "ab", &["Label 1 is multiply-defined", "the first one stands"])]
#[case("%L1.MCSTOP !\nMCGO L1\nlost!", "!", &[
    "Label 1 referenced in line 4 of current text not found", "in the source text a jump goes only forwards"
])]
#[case("MCSET S16=97\nMCSET S17=-5\nbad", "b?d", &[
    "Illegal input character", "S17 is -5, which is the code of no character; ? stands in for it"
])]
fn the_process_goes_on(#[case] program: &str, #[case] output: &str, #[case] said: &[&str]) {
    let result = run(program);
    assert_eq!(
        (result.status, result.stdout, gist(&result.stderr)),
        (1, format!("{output}\n"), said.to_vec())
    );
}

#[rstest]
#[case(
    "MCSET X=1",
    1,
    "X",
    "a variable is P, S, T or C and a subscript, such as P1 or PT2"
)]
#[case(
    "MCSET P1=",
    2,
    "(NULL)",
    "an expression is numbers and P, S or T variables, joined by + - * / & |"
)]
#[case("MCGO 1", 1, "1", "a label is L and an expression, such as L1")]
#[case(
    "MCGO L1 IF a BC X",
    3,
    "X",
    "the classes are I (identifier), L (letters) and N (number)"
)]
#[case(
    "MCSKIP MX,a",
    1,
    "MX",
    "the options of a skip are M (matched), T (copy text) and D (copy delimiters)"
)]
#[case("MCINS X,a b", 1, "X", "an insert is P (protected) or U (unprotected)")]
#[case(
    "MCINS a b c",
    1,
    "a b c",
    "an insert has a name and one closing delimiter, and no more"
)]
#[case(
    "MCWARN a b",
    1,
    "a b",
    "a marker is one name, with no other delimiter"
)]
#[case("MCALTER AS TO a b", 2, "a b", "this must be a single atom")]
#[case(
    "MCALTER a TO b",
    1,
    "a",
    "this must be a keyword, or a secondary delimiter of an operation macro"
)]
#[case(
    "MCALTER AS TO BE3",
    2,
    "BE3",
    "a new spelling is no longer than the standard one, and a node flag is a letter or digit"
)]
#[case(
    "MCCVAR 1,2\nMCSET C1=abc",
    2,
    "abc",
    "this is longer than the range that MCCVAR gave to character variables"
)]
#[case(
    "MCCVAR 1,2\nMCCVAR 1,3",
    2,
    "3",
    "the first MCCVAR gives the range after a comma; it cannot be negative, and cannot change"
)]
fn an_illegal_argument_is_explained(
    #[case] call: &str,
    #[case] number: u8,
    #[case] value: &str,
    #[case] help: &str,
) {
    let title = format!("Argument {number} has illegal value, viz \"{value}\"");
    assert_eq!(gist(&run(call).message(1)), [&title, help]);
}

#[rstest]
#[case("a OPT b", "each OPT needs an ALL, and each OR and ALL an OPT")]
#[case("a OR b", "each OPT needs an ALL, and each OR and ALL an OPT")]
#[case(
    "a OPT b OR ALL",
    "each branch of an option list starts with a delimiter"
)]
#[case("a OPT N1 b ALL", "a node goes before OPT, not after it")]
#[case("a N1 N2 b", "two nodes stand side by side")]
#[case("a N1 b N1 c", "a node is placed twice")]
#[case("a N0 b", "node 0 marks an exclusive delimiter, and cannot be placed")]
#[case("a N3", "a node is gone to but never placed")]
#[case(
    "a N1x b",
    "a node is the node flag and a number, with nothing after it"
)]
#[case(
    "a WITH b",
    "WITH cannot join two words, since only a space could part them; use WITHS"
)]
#[case(
    "a WITHS ALL",
    "WITH and WITHS stand between two atoms that are not keywords or nodes"
)]
#[case(
    "OPT a WITHS + OR a WITH SPACE WITH + ALL",
    "two branches of an option list start with the same delimiter"
)]
#[case(
    "a N1 OPT b N1 ALL c",
    "part of the structure cannot be reached from its name"
)]
#[case(
    "a N1 b N1",
    "a structure needs a name and a closing delimiter, which may be the same"
)]
fn an_illegal_structure_is_explained(#[case] structure: &str, #[case] help: &str) {
    let title = format!("Argument 1 has illegal value, viz \"{structure}\"");
    assert_eq!(
        gist(&run(&format!("MCSKIP {structure}")).message(1)),
        [&title, help]
    );
}

#[test]
fn a_long_value_loses_its_middle() {
    let (head, tail) = ("é".repeat(28), "z".repeat(28));
    let messages = run(&format!("MCPVAR {head}{}{tail}", "m".repeat(900))).message(1);
    assert_eq!(
        gist(&messages)[0],
        format!("Argument 1 has illegal value, viz \"{head}  ---  {tail}\"")
    );
}
