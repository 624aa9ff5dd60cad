//! The language and its flags. GNU m4 1.4.19 gives the same in each case.

use crate::common::{Folder, Run};
use rstest::rstest;

#[rstest]
#[case::quotes_nest("`a `b' c' ``d''", "a `b' c `d'")]
#[case::comment_is_copied("define(`w', `x')w # w\nw", "x # w\nx")]
#[case::result_joins_what_follows("define(`a', `le')a()n(abc)", "3")]
#[case::call_takes_arguments_from_further_out("define(`open', `len(ab')open`'cd)", "4")]
#[case::bracket_from_a_result_closes_a_call("define(`shut', `b)c')len(a shut`'d", "3cd")]
#[case::leading_space_is_dropped("define(`f', `[$1|$2]')f(  a ,\n`' b)", "[a | b]")]
#[case::brackets_group_commas("define(`n', `$#')n((a,b),c) n n()", "2 0 1")]
#[case::parameters(
    "define(`f', ``$0':$2$1:$*:$@:$10:$$x')f(a,`b',,,,,,,,j)",
    "f:ba:a,b,,,,,,,,j:a,b,,,,,,,,j:j:$$x"
)]
#[case::definition_at_the_bracket_is_used("define(`f', `old')f(undefine(`f'))f", "oldf")]
#[case::stacks(
    "pushdef(`v', 1)pushdef(`v', 2)define(`v', 3)v popdef(`v')v undefine(`v')v",
    "3 1 v"
)]
#[case::defn_copies_a_builtin(
    "define(`size', defn(`len')ignored)size(abc) define(`t', x defn(`len'))t",
    "3 x "
)]
#[case::indir_and_builtin(
    "define(`a b', `<$1>')indir(`a b', 1)undefine(`len')builtin(`indir', `builtin', `len', xyz)",
    "<1>3"
)]
#[case::blind_builtins("define len ifelse eval(1)", "define len ifelse 1")]
#[case::choices(
    "ifelse(a,b,1,c,c,2,3) ifelse(a,b,1,c,d,2,3) ifelse(gone)ifdef(`dnl', y, n)",
    "2 3 y"
)]
#[case::long_quotes(
    "changequote(<<,>>)<<a <<b>> >c>> define(<<l>>, <)l<x>>",
    "a <<b>> >c x"
)]
#[case::same_quote_at_both_ends("changequote(|,|)|a|len(|b,c|)", "a3")]
#[case::comment_before_word(
    "changecom(`rem', `;')define(`x', `y')x rem x; remx; x",
    "y rem x; remx; y"
)]
#[case::bracket_as_quote("define(`f', `$#')changequote(`((', `))')f(a) f((a))", "1 0a")]
#[case::delimiter_across_a_result(
    "changecom(`/*', `*/')define(`s', `/')define(`x', `y')s* x */ x",
    "/* x */ y"
)]
#[case::wrapped_last_first("m4wrap(`a', `b')m4wrap(`m4wrap(`c')d ')e ", "e d a bc")]
#[case::diversions(
    "divert(2)two divert(1)one divert(-1)gone divert(3)undivert(2)divnum divert`'zero ",
    "zero one two 3 "
)]
#[case::strings(
    "len(héllo) index(banana, nan) substr(banana, 2, 3) substr(banana, 9)|translit(a-z_9, `a-c_-', `C-A')",
    "6 2 nan |Cz9"
)]
#[case::patterns(
    "patsubst(`a bb c', `\\(\\w\\)\\w*', `\\1<\\&>') regexp(xay, `a\\|ay', `\\&') regexp(x, y)",
    "a<a> b<bb> c<c> ay -1"
)]
#[case::numbers(
    "incr(2147483647) decr(0) eval(7/-2) eval(255, 16, 4) format(`%5s|%-3d|%.2f', ab, 7, 2.5)",
    "-2147483648 -1 -3 00ff    ab|7  |2.50"
)]
#[case::lines(
    "define(`at', `__line__')at(\n)at\n__file__ __program__",
    "__line__at\nstdin m4"
)]
#[case::commands(
    "esyscmd(`printf %s len')(ab) syscmd(`exit 3')sysval syscmd(`kill -9 $$')sysval divert(1)syscmd(`echo now')later",
    "2 3 2304 now\nlater"
)]
#[case::nul_ends_a_token("a\0b `c\0d'e", "ab ce")]
#[case::list_reversed(
    "define(`r', `ifelse($#, 1, `$1', `r(shift($@)) $1')')r(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26)",
    "26 25 24 23 22 21 20 19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1"
)]
#[case::list_joined_at_its_ends(
    "define(`n', `$#:$1:$12')define(`f', `n(<$@>)')f(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26)",
    "26:<1:12"
)]
#[case::list_in_brackets_and_strings(
    "define(`f', `len(($@)) len(`$@') index(`$@', 12)')f(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26)",
    "70 120 47"
)]
#[case::list_under_new_quotes(
    "define(`f', `changequote([,])$@')f(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26)",
    "`1',`2',`3',`4',`5',`6',`7',`8',`9',`10',`11',`12',`13',`14',`15',`16',`17',`18',`19',`20',`21',`22',`23',`24',`25',`26'"
)]
#[case::list_with_a_stray_quote(
    "define(`n', `$#')define(`f', `n($@)')f(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,it's,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26)",
    "53"
)]
#[case::list_in_a_comment(
    "define(`f', `#$@')f(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26)\n",
    "#`1',`2',`3',`4',`5',`6',`7',`8',`9',`10',`11',`12',`13',`14',`15',`16',`17',`18',`19',`20',`21',`22',`23',`24',`25',`26'\n"
)]
fn expands(#[case] text: &str, #[case] output: &str) {
    let folder = Folder::empty();
    // A run whose steps are counted takes no shortcuts.
    for arguments in [&["m4"][..], &["m4", "--max-steps=9999"]] {
        let run = folder.pipe(arguments, text);
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, output, ""));
    }
}

#[rstest]
#[case::too_few(
    "",
    "index(a)substr()",
    0,
    "0",
    "m4:stdin:1: Warning: too few arguments to builtin `index'\nm4:stdin:1: Warning: too few arguments to builtin `substr'\n"
)]
#[case::excess(
    "",
    "len(a,b)",
    0,
    "1",
    "m4:stdin:1: Warning: excess arguments to builtin `len' ignored\n"
)]
#[case::quiet(
    "-Q",
    "len(a,b)incr(x)",
    0,
    "1",
    "m4:stdin:1: non-numeric argument to builtin `incr'\n"
)]
#[case::fatal(
    "-E",
    "incr()a",
    1,
    "1a",
    "m4:stdin:1: empty string treated as 0 in builtin `incr'\n"
)]
#[case::stop(
    "-EE",
    "a incr()b",
    1,
    "a ",
    "m4:stdin:1: empty string treated as 0 in builtin `incr'\n"
)]
#[case::open_string("", "a\n`b\nc", 1, "a\n", "m4:stdin:2: ERROR: end of file in string\n")]
#[case::open_comment(
    "",
    "changecom(<,>)\n<a",
    1,
    "\n",
    "m4:stdin:2: ERROR: end of file in comment\n"
)]
#[case::open_call(
    "",
    "len(a,\nb,\nc",
    1,
    "",
    "m4:stdin:2: ERROR: end of file in argument list\n"
)]
#[case::dnl_at_end(
    "",
    "a dnl b",
    0,
    "a ",
    "m4:stdin:1: Warning: end of file treated as newline\n"
)]
#[case::missing_file(
    "",
    "include(`none')sinclude(`none')a",
    1,
    "a",
    "m4:stdin:1: cannot open `none': No such file or directory\n"
)]
#[case::exit("", "divert(1)a divert`'b m4wrap(c)m4exit(7)", 7, "b ", "")]
#[case::bad_exit(
    "",
    "m4exit(300)",
    1,
    "",
    "m4:stdin:1: exit status out of range: `300'\n"
)]
#[case::bad_expression(
    "",
    "eval(1/0)eval(1+=2)",
    1,
    "",
    "m4:stdin:1: divide by zero in eval: 1/0\nm4:stdin:1: invalid operator in eval: 1+=2\n"
)]
#[case::bad_pattern(
    "",
    "regexp(a,`\\(')",
    0,
    "",
    "m4:stdin:1: bad regular expression: `\\(': Unmatched ( or \\(\n"
)]
#[case::nesting(
    "-L2",
    "len(len(len(a)))",
    1,
    "",
    "m4:stdin:1: recursion limit of 2 exceeded, use -L<N> to change it\n"
)]
#[case::trace(
    "-daeql -tf -tlen",
    "define(`f', `<$1>')f(len(ab))",
    0,
    "<2>",
    "m4trace:1: -2- len(`ab') -> `2'\nm4trace:1: -1- f(`2') -> `<2>'\n"
)]
#[case::stages(
    "-dctxa",
    "len(abc)",
    0,
    "3",
    "m4trace: -1- id 1: len ...\nm4trace: -1- id 1: len(abc) -> ???\nm4trace: -1- id 1: len(...)\n"
)]
#[case::cut_trace(
    "-dtae -l3",
    "patsubst(abcdef, `.')",
    0,
    "",
    "m4trace: -1- patsubst(abc..., .) -> \n"
)]
#[case::dump(
    "-dq",
    "define(`f', `x')dumpdef(`len', `f', `g')",
    0,
    "",
    "m4:stdin:1: undefined macro `g'\nf:\t`x'\nlen:\t<len>\n"
)]
#[case::search(
    "-dip -Ilib",
    "include(`part.m4')",
    0,
    "in lib/part.m4:1\n",
    "m4debug: input read from stdin\nm4debug: path search for `part.m4' found `lib/part.m4'\nm4debug: input read from lib/part.m4\nm4debug: input reverted to stdin, line 1\nm4debug: input exhausted\n"
)]
#[case::file_runs_on("", "include(`half')c)", 0, "3", "")]
#[case::in_turn("-Dwho=a name -Uwho name --def who=b name", "", 0, "a\nwho\nb\n", "")]
#[case::sync_lines(
    "-s",
    "define(`two', `a\nb')dnl\ntwo\n`c\nd'\ninclude(`name')e\n",
    0,
    "#line 3 \"stdin\"\na\n#line 3\nb\nc\nd\n#line 1 \"name\"\nwho\n#line 6 \"stdin\"\ne\n",
    ""
)]
#[case::prefix("-P", "len(a) m4_len(a) m4_builtin(`len', a)", 0, "len(a) 1 1", "")]
#[case::traditional(
    "-G",
    "define(`f', `$10')f(a) format(a) ifdef(`unix', y)",
    0,
    "a0 format(a) y",
    ""
)]
#[case::sequence(
    "--warn-macro",
    "define(`f', `$10 ${1}')",
    0,
    "",
    "m4:stdin:1: Warning: definition of `f' contains sequence `$10'\nm4:stdin:1: Warning: definition of `f' contains sequence `${1}'\n"
)]
#[case::unknown_flag(
    "-x",
    "",
    1,
    "",
    "m4: invalid option -- 'x'\nTry `m4 --help' for more information.\n"
)]
#[case::ambiguous_flag(
    "--s",
    "",
    1,
    "",
    "m4: option '--s' is ambiguous; possibilities: '--silent' '--synclines'\nTry `m4 --help' for more information.\n"
)]
#[case::missing_value(
    "--define",
    "",
    1,
    "",
    "m4: option '--define' requires an argument\nTry `m4 --help' for more information.\n"
)]
#[case::old_flag(
    "-B1 -dz",
    "a",
    0,
    "a",
    "m4: warning: `m4 -B' may be removed in a future release\nm4: bad debug flags: `z'\n"
)]
#[case::missing_input(
    "none name",
    "",
    1,
    "who\n",
    "m4: cannot open `none': No such file or directory\n"
)]
fn reports(
    #[case] flags: &str,
    #[case] text: &str,
    #[case] status: i32,
    #[case] stdout: String,
    #[case] stderr: String,
) {
    let folder = Folder::empty()
        .with("lib/part.m4", "define(`p', `in __file__:__line__')p\n")
        .with("half", "len(ab")
        .with("name", "who\n");
    let arguments: Vec<_> = ["m4"].into_iter().chain(flags.split_whitespace()).collect();
    assert_eq!(
        folder.pipe(&arguments, text),
        Run {
            status,
            stdout,
            stderr
        }
    );
}
