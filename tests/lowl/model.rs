//! Random programs must do on the 903 what they do on a plain model of LOWL, which has three separate registers.

use super::punched;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VARIABLES: [&str; 3] = ["X", "Y", "Z"];
const BRANCHES: [&str; 7] = ["GO", "GOEQ", "GONE", "GOGE", "GOGR", "GOLE", "GOLT"];

/// A statement, which takes from the number or the variable whichever it needs.
#[derive(Clone, Copy, Debug)]
struct Step {
    name: &'static str,
    variable: usize,
    number: i64,
    /// How many statements a branch passes over.
    skip: usize,
}

impl Step {
    fn text(self, place: usize) -> String {
        let (name, variable, number) = (self.name, VARIABLES[self.variable], self.number);
        match name {
            "LAL" | "AAL" | "SAL" | "MULTL" | "ANDL" | "ORL" | "CAL" => format!("{name} {number}"),
            "BUMP" | "DEBUMP" => format!("{name} {variable},{number}"),
            "LAI" | "STI" | "CAI" | "LBV" | "LCI" | "STCI" => format!("{name} PT"),
            "LAM" => format!("SBL 1 | LAM {} | SBL -1", self.variable),
            "POINT" => format!("STV PARNM | LAA {variable},D | STV PT | LAV PARNM"),
            "STACK" => format!("BSTK | UNSTK {variable}"),
            "CTOA" | "ATOC" | "SHOW" => name.into(),
            "GOSUB" => "GOSUB TWICE".into(),
            _ if name.starts_with("GO") => format!("{name} L{}", place + 1 + self.skip),
            _ => format!("{name} {variable}"),
        }
    }
}

/// The store runs from the word before X to the word after Z, since LAM may reach either.
#[derive(Default)]
struct Model {
    store: [i64; 5],
    pointer: usize,
    a: i64,
    b: usize,
    c: i64,
    difference: i64,
    shown: Vec<String>,
}

impl Model {
    /// Whether a branch is taken.
    fn obey(
        &mut self,
        Step {
            name,
            variable,
            number,
            ..
        }: Step,
    ) -> bool {
        let Self {
            store,
            pointer,
            a,
            b,
            c,
            difference,
            shown,
        } = self;
        let (at, value, pointed) = (variable + 1, store[variable + 1], store[*pointer + 1]);
        match name {
            "LAL" => *a = number,
            "LAV" => *a = value,
            "LAI" => *a = pointed,
            "LAM" => *a = store[*b + variable],
            "AAL" => *a += number,
            "SAL" => *a -= number,
            "AAV" => *a += value,
            "SAV" => *a -= value,
            "MULTL" => *a *= number,
            "MULT" => *a *= value,
            "ANDL" => *a &= number,
            "ANDV" => *a &= value,
            "ORL" => *a |= number,
            "CTOA" => *a = *c,
            "GOSUB" => *a *= 2,
            "LBV" => *b = *pointer,
            "ATOC" => *c = *a,
            "LCV" => *c = value,
            "LCI" => *c = pointed,
            "STV" | "STACK" => store[at] = *a,
            "STC" => store[at] = *c,
            "STI" => store[*pointer + 1] = *a,
            "STCI" => store[*pointer + 1] = *c,
            "CLEAR" => store[at] = 0,
            "BUMP" => store[at] += number,
            "DEBUMP" => store[at] -= number,
            "POINT" => *pointer = variable,
            "CAL" => *difference = *a - number,
            "CAV" => *difference = *a - value,
            "CAI" => *difference = *a - pointed,
            "SHOW" => shown.push(a.to_string()),
            _ => {}
        }
        [a, &mut store[at]]
            .into_iter()
            .for_each(|word| *word = *word << 46 >> 46);
        let d = *difference;
        BRANCHES
            .into_iter()
            .zip([true, d == 0, d != 0, d >= 0, d > 0, d <= 0, d < 0])
            .any(|taken| taken == (name, true))
    }
}

fn step() -> impl Strategy<Value = Step> {
    let others = "LAL LAV LAV LAV LAI LAI LAM AAL SAL AAV SAV SAV MULTL MULT ANDL ANDV ORL CTOA GOSUB LBV ATOC LCV LCI \
                  STV STV STACK STC STI STCI CLEAR BUMP DEBUMP POINT CAL CAL CAV CAI SHOW SHOW";
    let names: Vec<_> = others.split_whitespace().chain(BRANCHES).collect();
    let number = prop_oneof![6 => 0..4_i64, 1 => -131071..=131071_i64, 1 => Just(131071)];
    let parts = (
        prop::sample::select(names),
        0..VARIABLES.len(),
        number,
        0..4_usize,
    );
    parts.prop_map(|(name, variable, number, skip)| Step {
        name,
        variable,
        number,
        skip,
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_903_agrees_with_the_model(steps in prop::collection::vec(step(), 0..120)) {
        let (mut model, mut place) = (Model::default(), 0);
        while let Some(&step) = steps.get(place) {
            place += if model.obey(step) { 1 + step.skip } else { 1 };
        }
        model.shown.extend([model.a, model.c].iter().chain(&model.store[1..4]).map(i64::to_string));
        prop_assert_eq!(on_the_903(&steps), model.shown.join(" "));
    }
}

fn on_the_903(steps: &[Step]) -> String {
    let mut body = vec!["LAA X,D | STV PT | LBV PT | LAL 0 | ATOC | CAL 0".to_owned()];
    let is_target = |place: usize| {
        let mut before = steps.iter().enumerate().take(place);
        before.any(|(from, step)| BRANCHES.contains(&step.name) && from + 1 + step.skip == place)
    };
    for place in 0..steps.len() + 4 {
        body.extend(is_target(place).then(|| format!("[L{place}]")));
        body.extend(steps.get(place).map(|step| step.text(place)));
    }
    body.push("SHOW | CTOA | SHOW | LAV X | SHOW | LAV Y | SHOW | LAV Z | SHOW".into());
    let declarations = "DCL LOW | DCL X | DCL Y | DCL Z | DCL HIGH | SUBR TWICE,PARNM,1 | AAV PARNM | EXIT 1,TWICE";
    punched(declarations, &body.join(" | "), "")
}
