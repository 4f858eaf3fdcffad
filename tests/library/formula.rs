use phibench::internals::formula::*;

fn bound(text: &str) -> Expr {
    parse(text).unwrap().bind(&|_| Ok(Expr::Index(0))).unwrap()
}

#[test]
fn precedence_is_that_of_mathematics() {
    let cases = [
        ("-n^2", -9.0),
        ("2^3^2", 512.0),
        ("1/2", 0.5),
        ("2^-1", 0.5),
        ("1e-3", 0.001),
        ("1 - 2 - n", -4.0),
        ("12/n/2", 2.0),
        ("2*n**2", 18.0),
        ("max(1, min(n, 2)) + abs(-1)", 3.0),
        ("2*phi - 1", 5f64.sqrt()),
    ];
    for (text, expected) in cases {
        assert_eq!(Schedule(bound(text)).at(3.0), expected, "{text}");
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let long = "1+".repeat(5001);
    let deep = "(".repeat(70);
    let cases = [
        ("0.45 phi", "an operator such as * is missing at character 6"),
        ("(1 + 2", "`)` is missing at the end"),
        ("0,5", "decimal mark"),
        ("sqr(2)", "did you mean `sqrt`"),
        ("", "a number, a name or a bracket is missing"),
        (&long, "limit of 10,000"),
        (&deep, "limit of 64"),
    ];
    for (text, expected) in cases {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert_eq!(Schedule(bound(&format!("{}n", "n+".repeat(4999)))).at(1.0), 5000.0);
}

#[test]
fn fields_agree_with_loops_across_blocks() {
    let size = 1100;
    let x: Vec<f64> = (0..size).map(|i| f64::from(i).sin()).collect();
    let at = |i: i32| x.get((i - 1) as usize).copied().unwrap_or(0.0);
    let cases: [(&str, &dyn Fn(i32) -> f64); 5] = [
        ("x[i-1]^2 + 4*x[i] - x[i+2]/i", &|i| at(i - 1).powi(2) + 4.0 * at(i) - at(i + 2) / f64::from(i)),
        ("x[1101 - i] + exp(-x[2*i]) + x[3]", &|i| at(1101 - i) + (-at(2 * i)).exp() + at(3)),
        ("x[i] * sum(j, x[j]^2)", &|i| at(i) * (1..=size).map(|j| at(j) * at(j)).sum::<f64>()),
        ("sum(j, x[j]/(i + j)) + i", &|i| (1..=size).map(|j| at(j) / f64::from(i + j)).sum::<f64>() + f64::from(i)),
        ("sum(j, x[i] * sum(k, 1))", &|i| 1100.0 * 1100.0 * at(i)),
    ];
    for (text, expected) in cases {
        let mut out = vec![0.0; x.len()];
        Field::new(&bound(text), x.len(), None).unwrap().evaluate(&x, 0, &mut out).unwrap();
        for (i, value) in (1..).zip(out) {
            assert!((value - expected(i)).abs() <= 1e-12 * (1.0 + value.abs()), "{text} at {i}");
        }
    }
}
