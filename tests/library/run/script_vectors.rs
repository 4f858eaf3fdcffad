//! A script's vectors behave alike whether they are small or large.

use super::solve_one;

/// On either side of the most components that Lua holds itself.
const SIZES: [usize; 3] = [3, 256, 257];

fn step(size: usize, body: &str) -> phibench::internals::run::Record {
    let method = format!("Script(code: r#\"function step(x, n)\n{body}\nend\"#)");
    solve_one(&format!("Sun(size: {size})"), &method, "start: Constant(2), stop: (iterations: 2)")
}

#[test]
fn each_operation_gives_what_a_hand_gives() {
    let cases = [
        ("x + x - 1", 3.0),
        ("1 - 3 * x * 0.5", -2.0),
        ("-x / 4 + 6 / x", 2.5),
        ("x * x / (x + 6) + x ^ 3 + 3 ^ x", 17.5),
        ("x * (dot(x, x) / #x + norm(x / 2) ^ 2 / size + x[size])", 14.0),
        ("slice(join(x, 5), 2, size + 1) - shift(x, 1) + x", 2.0),
    ];
    for size in SIZES {
        for (expression, expected) in cases {
            let first = step(size, &format!("return n == 1 and {expression} or x")).solution[0];
            assert!((first - expected).abs() < 1e-12, "{expression} at {size} is {first}");
        }
        let names = "local same, copy = x, vector(x) same[1] = x[1] + 1 copy[2] = 0 return x";
        assert_eq!(step(size, names).solution[..2], [4.0, 2.0]);
    }
}

#[test]
fn a_mistake_names_its_line_in_the_user_s_words() {
    let abs = "; `abs` in line 2 gives a vector, and its length would be `norm`";
    for size in SIZES {
        let cases = [
            ("return x + zeros(2)", format!("line 2: vectors of {size} and 2 components do not fit together")),
            ("x[0] = 1", format!("line 2: the index 0 is not in 1…{size}")),
            ("return x[1.5]", format!("line 2: the index 1.5 is not in 1…{size}")),
            ("return norm(1)", "line 2: argument 1: expected a vector, not integer".to_owned()),
            ("s = abs(x)\nreturn prox(x, s)", format!("line 3: argument 2 must be a number, and is a vector{abs}")),
            ("s = abs(x)\nif s < 1 then end", format!("line 3: attempt to compare vector with number{abs}")),
            ("s = abs(x)\ns = math.min(1, s)", format!("line 3: attempt to compare vector with number{abs}")),
            ("return x, abs(x)", format!("the step size, must be a number{abs}")),
        ];
        for (body, words) in cases {
            let reason = step(size, body).summary.reason;
            assert!(reason.ends_with(&words), "{body} at {size}: {reason}");
        }
    }
}
