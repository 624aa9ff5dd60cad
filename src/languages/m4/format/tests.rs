use super::*;
use rstest::rstest;

const MAX_LEN: usize = 100_000;

/// Formats a template and its arguments, which `|` separates.
fn run(call: &str) -> (Result<String, TooLong>, Vec<String>) {
    let mut parts = call.split('|').map(str::as_bytes);
    let template = parts.next().unwrap();
    let (mut out, mut warnings) = (Vec::new(), Vec::new());
    let mut warn = |warning: FormatWarning| warnings.push(warning.to_string());
    let result = format(template, &mut parts, &mut out, MAX_LEN, &mut warn);
    assert!(out.capacity() <= 2 * MAX_LEN);
    (result.map(|()| String::from_utf8(out).unwrap()), warnings)
}

#[rstest]
#[case("5%% of %s%s, %d|tape", "5% of tape, 0")]
#[case("[%6.3s][%-3s]|elliott|a", "[   ell][a  ]")]
#[case("[%*c][%3c][%-3c]|-2|65|0|256", "[A ][  ][]")]
#[case("%+d % d %05d %5.3d %.d|1|2|-3|4|0", "+1  2 -0003   004 ")]
#[case(
    "%hhd %hu %u %lx|200|-1|-1|-1",
    "-56 65535 4294967295 ffffffffffffffff"
)]
#[case("%#o %#.0o %#X %#x|8|0|171|0", "010 0 0XAB 0")]
#[case("%.*d %4294967298d|-3|7|8", "7  8")]
#[case("%f %.0f %#.0f %08.2f|1.5|2.5|3|-1.005", "1.500000 2 3. -0001.00")]
#[case("%e %.0E|903|25e100", "9.030000e+02 2E+101")]
#[case("%g %g %g %g|1e5|1e6|.0001|.00001", "100000 1e+06 0.0001 1e-05")]
#[case("%#g %#g|1e6|999999.5", "1.00000e+06 1.e+06")]
#[case("%a %a %.0a %010A|0|0.75|1.5|-2", "0x0p+0 0x1.8p-1 0x2p+0 -0X0001P+1")]
#[case("%a %g|0x1p-1074|0X.8P2", "0x0.0000000000001p-1022 2")]
#[case(
    "%a %a|0x1.00000000000008|0x1.000000000000080001",
    "0x1p+0 0x1.0000000000001p+0"
)]
#[case("%05f %+G %a|Infinity|nan(x)|-nan", "  inf +NAN -nan")]
fn formats(#[case] call: &str, #[case] expected: &str) {
    assert_eq!(run(call), (Ok(expected.into()), vec![]));
}

#[rstest]
#[case("a%", "a", "Warning: unrecognized specifier in `a%'")]
#[case("%lld|1", "d", "Warning: unrecognized specifier in `%lld'")]
#[case("%0*s%s|1|b", "b", "Warning: unrecognized specifier in `%0*s%s'")]
#[case("%d|", "0", "empty string treated as 0")]
#[case("%d| 7x", "7", "non-numeric argument  7x")]
#[case("%d| ", "0", "non-numeric argument  ")]
#[case("%g|2e+", "2", "non-numeric argument 2e+")]
#[case("%g|-", "0", "non-numeric argument -")]
#[case("%d| 4294967297", "1", "leading whitespace ignored")]
#[case("%d|4294967297", "1", "numeric overflow detected")]
#[case(
    "%ld|-99999999999999999999",
    "-9223372036854775808",
    "numeric overflow detected"
)]
#[case("%g|0x1p99999999999999999999", "inf", "numeric overflow detected")]
#[case("%g|1e-310", "1e-310", "numeric overflow detected")]
#[case("%g|1e-400", "0", "numeric overflow detected")]
fn warns(#[case] call: &str, #[case] expected: &str, #[case] warning: &str) {
    assert_eq!(run(call), (Ok(expected.into()), vec![warning.into()]));
}

#[rstest]
#[case("%2000000000s")]
#[case("%*d|-2147483648")]
#[case("%.2000000000x")]
#[case("%.2000000000f")]
#[case("%#.2000000000g")]
#[case("%100000s.")]
fn refuses_to_pass_the_limit(#[case] call: &str) {
    assert_eq!(run(call).0, Err(TooLong));
}

#[test]
fn takes_any_precision_that_fits() {
    assert_eq!(
        run("%.70000f|.5").0,
        Ok(format!("0.5{}", "0".repeat(69_999)))
    );
    assert_eq!(run("%.2000000000g|.5").0, Ok("0.5".into()));
}
