//! Random GPM programs, for the property tests.

use proptest::prelude::*;

/// Well-formed programs over a few names, most of which run for a while and some of which fault.
pub fn programs() -> impl Strategy<Value = String> {
    let name = || prop::sample::select(&["A", "B", "C", "a long name"][..]);
    let leaf = prop::sample::select(
        &[
            "x",
            "é",
            "1",
            "",
            " ",
            "!\n",
            "$A;",
            "$B,p,q;",
            "$VAL,C;",
            "$CHAR,62;",
        ][..],
    );
    let text = leaf.prop_map(String::from).prop_recursive(5, 40, 4, move |inner| {
        prop_oneof![
            4 => prop::collection::vec(inner.clone(), 2..5).prop_map(|parts| parts.concat()),
            3 => (name(), inner.clone(), inner.clone()).prop_map(|(name, one, two)| format!("${name},{one},{two};")),
            2 => (name(), inner.clone(), 0..3).prop_map(|(name, text, item)| format!("$DEF,{name},<{text}?{item}>;")),
            1 => (name(), inner.clone()).prop_map(|(name, text)| format!("$SET,{name},{text};")),
            1 => (name(), inner.clone()).prop_map(|(name, text)| format!("$C,$DEF,{name},{text};;")),
            1 => (inner.clone(), inner.clone()).prop_map(|(key, text)| format!("$COND,{key},x,<{text}>,<a,b>;")),
            1 => inner.clone().prop_map(|text| format!("$NOTE,{text};$CAPTURE,k;")),
            1 => inner.clone().prop_map(|text| format!("$WITHIN,k,<{text}>;")),
            1 => name().prop_map(|name| format!("$TRACE,{name};")),
            1 => inner.prop_map(|text| format!("$LEN,{text};")),
        ]
    });
    text.prop_map(|text| {
        format!("$DEF,A,a;$DEF,B,<?2?1>;$DEF,C,c;$DEF,a long name,<$A;>;$CAPTURE,k;{text}")
    })
}

/// A macro that is called often enough to get a plan, and then again in ways that its shortcuts must refuse.
pub fn hot_programs() -> impl Strategy<Value = String> {
    let pick =
        |choices: &'static [&'static str]| prop::sample::select(choices).prop_map(String::from);
    let operand = move || pick(&["?1", "?2", "?1", "2", "-7", "100", "40000"]);
    let sum = move || {
        (pick(&["+", "-", "*", "/", "R"]), operand(), operand())
            .prop_map(|(op, n, m)| format!("$BAR,{op},{n},{m};"))
    };
    let leaf = prop_oneof![
        3 => pick(&["?1", "?2", "?3", "x", "", "<,>", "!\n", "sixteen or more bytes", "$S,?1,y;", "<$S,a,>?3<;>"]),
        1 => sum(),
    ];
    let text = leaf.prop_recursive(3, 20, 4, move |inner| {
        let three = (inner.clone(), inner.clone(), inner.clone());
        prop_oneof![
            prop::collection::vec(inner, 2..4).prop_map(|parts| parts.concat()),
            (operand(), three.clone())
                .prop_map(|(key, (a, b, c))| format!("$COND,{key},1,{a},2,{b},{c};")),
            (prop_oneof![operand(), sum()], three)
                .prop_map(|(sign, (a, b, c))| format!("$LEG,{sign},{a},{b},{c};")),
        ]
    });
    let item = move || {
        pick(&[
            "1",
            "2",
            "0",
            "-1",
            "",
            "x",
            "<<$Z;>>",
            "<,>",
            "$DEF,S,z;1",
            "9223372036854775807",
            " 1",
            "a long, long item",
        ])
    };
    let change = pick(&[
        "",
        "",
        "",
        "$TRACE,BAR;",
        "$TRACE,S;",
        "$DEF,BAR,1;",
        "$DEF,COND,?2;",
        "$TRACE,LEG;",
        "$SET,S,<?3>;",
    ]);
    let call = (change, prop::collection::vec(item(), 2..4)).prop_map(|(change, items)| {
        format!(
            "{change}$M,{};$S,{};",
            items.join(","),
            items[1..].join(",")
        )
    });
    (text, prop::collection::vec(call, 1..4)).prop_map(|(text, calls)| {
        format!(
            "$DEF,S,<(?1)>;$DEF,M,<{text}>;{}{}",
            "$M,1,2,c;$M,3,-1,;".repeat(17),
            calls.concat()
        )
    })
}

/// Two recursive macros that are called often enough to become functions. Their branches are mostly such as a
/// function can take, and the rest must be left to frames.
pub fn recursive_programs() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const USUAL: &[&str] = &[
        "{?1}", "{?2}", "{?2}", "{?3}", "1", "2", "-3", "0", "x", "é", "", "{$BAR,*,?1,?1;}", "$S,{?2};", "$EQ,{?1},1;",
        "$F,{$BAR,-,?1,1;},{?3},{?2};", "$G,$BAR,-,{?1},1;,{?2},y;", "$F,{$BAR,/,?1,2;},{?1}{?2},;",
    ];
    #[rustfmt::skip]
    const UNUSUAL: &[&str] = &[
        ",", "<,>", "<$S,q;>", "!\n", "!{?3}", "\n", "?1", "{?0}", "007", "-0", "+1", "9223372036854775807",
        "-9223372036854775808", "99999999999999999999", "a text of just thirty-two bytes.", "$SET,S,{?1};", "$NOTE,n;",
        "$S;", "$G,1;", "$Z;", "${?3},0,1,2;", "$ARG,1;", "$BAR,{?3},1,2;", "$COND,1,2,3;", "$LEG,1,2;", "$S,", ";",
    ];
    let pick = |all: &'static [&'static str]| prop::sample::select(all).prop_map(String::from);
    let leaf = prop_oneof![12 => pick(USUAL), 1 => pick(UNUSUAL)];
    let branch = leaf.prop_recursive(3, 12, 4, move |inner| {
        let forms = pick(&[
            "@#",
            "@ #%",
            "[@#]",
            "$COND,@,1,<#>,<%>;",
            "$COND,{?2},@,#,{?3},<%>,,none;",
            "$LEG,{$BAR,-,?1,2;},<@>,#,<%>;",
            "$BAR,+,{?1},@;",
            "$BAR,R,@,#;",
            "$S,@;",
            "$G,{$BAR,-,?1,2;},@,#;",
        ]);
        (forms, inner.clone(), inner.clone(), inner)
            .prop_map(|(form, a, b, c)| form.replace('@', &a).replace('#', &b).replace('%', &c))
    });
    let item = move || {
        prop_oneof![
            5 => pick(&["1", "2", "-1", "", "S", "+", "12345"]),
            1 => pick(&["<,>", "<<$Z;>>", "$DEF,S,z;1", "\nx", "01", "an item that is longer than any value"]),
        ]
    };
    let around = pick(&[
        "@",
        "@",
        "@",
        "$S,@;",
        "$LEN,@;",
        "$TRACE,G;@",
        "$DEF,LEG,1;@",
        "$DEF,COND,2;@",
        "$TRACE,S;@",
    ]);
    let call = (around, 0..5, item(), item())
        .prop_map(|(around, n, a, b)| around.replace('@', &format!("$F,{n},{a},{b};")));
    (branch.clone(), branch, prop::collection::vec(call, 1..4)).prop_map(|(f, g, calls)| {
        let [f, g] = [f, g].map(|branch| unquote_braces(&format!("<{branch}>")));
        format!(
            "$DEF,S,<(?1)>;$DEF,EQ,<$COND,?1,?2,1,0;>;$DEF,F,<$LEG,?1,,?2,{f};>;$DEF,G,<$LEG,?1,?3,1,{g};>;{}{}",
            "$F,0,,;$G,0,,;$EQ,,;".repeat(31),
            calls.concat()
        )
    })
}

/// Closes all the quotes at each `{`, and opens them again at its `}`.
fn unquote_braces(text: &str) -> String {
    let mut depth = 0;
    let respell = |character| {
        depth += usize::from(character == '<');
        depth -= usize::from(character == '>');
        match character {
            '{' => ">".repeat(depth),
            '}' => "<".repeat(depth),
            other => other.into(),
        }
    };
    text.chars().map(respell).collect()
}

/// Programs that do not fault, and pass text through items, definitions, chains and a library.
pub fn carrying_programs() -> impl Strategy<Value = String> {
    let leaves = [
        "x",
        "éy",
        "<p,q>",
        "$A;",
        "$B;",
        "$VAL,A;",
        "$BAR,*,6,7;",
        "$N,3;",
    ];
    let leaf = prop::sample::select(leaves.to_vec()).prop_map(String::from);
    leaf.prop_recursive(4, 30, 4, |inner| {
        let forms = [
            "$SET,A,@;",
            "$DEF,B,@#;",
            "$PAIR,@,#;",
            "$PAIR,$DEF,A,@;$A;,#;",
            "$KEEP,@;#$B;",
            "$SUBSTR,@,1,2;",
            "$LAST,@,#;",
            "$PASS,@,2;",
            "$COND,@,x,<#>,<@>;",
            "$FOR,I,1,2,<@$I;>;",
            "$CAPTURE,k;@$WITHIN,k,<#$A;>;",
        ];
        let form = (
            prop::sample::select(forms.to_vec()),
            inner.clone(),
            inner.clone(),
        );
        prop_oneof![
            prop::collection::vec(inner, 2..5).prop_map(|parts| parts.concat()),
            form.prop_map(|(form, one, two)| form.replace('@', &one).replace('#', &two)),
        ]
    })
}

/// What those programs call. PAIR, N and PASS are called often enough to have plans.
pub const CARRIERS: &str = "$USE,core;$DEF,A,a;$DEF,B,b;$DEF,PAIR,<(?2 and ?1)>;$DEF,KEEP,<$SET,B,[?1];>;\
    $DEF,N,<$COND,?1,0,,<$N,>$BAR,-,?1,1;<;>;>;$DEF,LAST,<$COND,,,<$ARG,2;>,;>;\
    $DEF,PASS,<$COND,?2,0,?1,<$PASS,$PAIR,$SUBSTR,>?1<,1,3;,.;,>$BAR,-,?2,1;<;>;>;$N,31;$PASS,z,31;";

/// Definitions of awkward text, in the usual marks of the `thimbleby` dialect.
pub fn awkward_chains() -> impl Strategy<Value = String> {
    let pieces = [
        "x",
        " ",
        "\n",
        "é",
        "<$A,?1;!>",
        "<<q>>",
        "<,>",
        "$SUBSTR,<<>>,1,1;",
        "$SUBSTR,<<>>,2,1;",
        "$CHAR,60;",
        "$CHAR,36;",
        "$CHAR,13;",
        "$CHAR,20;",
        "$CHAR,0;",
        "<<>$CHAR,62;<>>",
        "§",
        "[",
    ];
    let text = move || {
        prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..6)
            .prop_map(|parts| parts.concat())
    };
    let name = prop_oneof![Just("A".to_owned()), text()];
    let link = (name, text(), 0..4).prop_map(|(name, text, form)| match form {
        0 => format!("$DEF,{name},room to spare;$SET,{name},{text};"),
        1 => format!("$DEF,{name},{text};$TRACE,{name};"),
        _ => format!("$DEF,{name},{text};"),
    });
    let last = prop::sample::select(&["", "$DEF,CHAR,;$DEF,UPDATE,;$DEF,TRACE,;$DEF,DEF,;"][..]);
    (prop::collection::vec(link, 1..6), last).prop_map(|(links, last)| links.concat() + last)
}
