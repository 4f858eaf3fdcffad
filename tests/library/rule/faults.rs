//! What is said of a wrong rule. Each message has the place, and what to write.

use phibench::internals::method;
use phibench::internals::rule::Rule;

use super::turn;

fn fault(text: &str) -> String {
    Rule::parse(text).map(|_| "no fault").unwrap_or_else(|fault| fault.located(text).leak()).to_owned()
}

#[test]
fn a_fault_has_its_place_and_its_remedy() {
    for (text, place, remedy) in [
        ("x^{k+1} = x", "1, column 2", "write x_{n+1}"),
        ("x_{n+1} = x^k", "1, column 11", "`^` is a power, and never an index"),
        ("x_n+1 = x", "1, column 4", "needs braces"),
        ("x_{n+1} = x_n - Ax_n", "1, column 17", "write F(x_n)"),
        ("x_{n+1} = x - F x", "1, column 15", "write F(z)"),
        ("x_{n+1} = 1/2 x", "1, column 12", "write `(a/b) c` or `a/(b c)`"),
        ("x_{n+1} = x + 1", "1, column 11", "a vector and a number cannot be added"),
        ("x_{n+1} = x F(x)", "1, column 11", "dot(u, v)"),
        ("x_{n+1} = x/abs(x)", "1, column 11", "divide by its norm"),
        ("given lambda = 1\nx_{n+1} = lamda x", "2, column 11", "did you mean `lambda`?"),
        ("x_{n+1} = y\ny = x", "1, column 11", "move line 2 above this one"),
        ("y = x\nx_{n+1} = y_{n-1}", "2, column 11", "add a line `y_0 = …`"),
        ("t_{n+1} = 1\nx_{n+1} = t x", "2, column 11", "add a line `t_1 = …`"),
        ("t_1 = 1\nx_{n+1} = t x", "2, column 11", "add a line `t_{n+1} = …`"),
        ("t_1 = 1\nt = 2\nx_{n+1} = x", "1, column 1", "gives `t_1` already"),
        ("x_1 = 0\nx_{n+1} = x", "1, column 1", "the preset's `start`"),
        ("x_{n+1} = x\nx_{n+1} = x", "2, column 1", "has a line already"),
        ("given file = 1\nx_{n+1} = x", "1, column 7", "cannot be called `file`"),
        ("y = x", "1, column 5", "add a line `x_{n+1} = …`"),
        ("y = 1", "1, column 6", "no line gives the next iterate"),
        ("x_{n+1} = x - xstar", "1, column 15", "only in `watch` and `check`"),
        ("watch a = 1\nx_{n+1} = a x", "2, column 11", "is watched"),
        ("y = (x + F(x)\nx_{n+1} = y", "1, column 5", "never closed"),
        ("h(z) = h(z)\nx_{n+1} = h(x)", "1, column 8", "calls itself"),
        ("x_{n+1} = prox(x)", "1, column 11", "write prox(z, step)"),
        (r"x_{n+1} = P_{T_n}(x)", "1, column 12", "halfspace(z, a, y)"),
        (r"x_{n+1} = x - \nabla f(x)", "1, column 15", "write F(z)"),
        ("search t from 1 by 0.5\nx_{n+1} = t x", "1, column 8", "write `until`"),
        ("x_{n+1} = x\ncheck x <= x", "2, column 7", "must be a number"),
        (r"x_{n+1} = \sqrt[3]{n} x", "1, column 11", "as a power"),
        (r"x_{n+1} = 10\,000 x", "1, column 15", "two numerals"),
        ("given a_1 = 2\nx_{k+1} = a^k x\na_{k+1} = a_k", "2, column 11", "never an index"),
        ("given \\phi = 1.5\nx_{n+1} = \\varphi x", "2, column 11", "are one name"),
        (r"T_n = \{p : 1\}", "1, column 11", "halfspace(z, a, y)"),
        (r"x_{n+1} = \Pi_C(x)", "1, column 11", "write P(z)"),
        (r"x_{n+1} = \|x\|_2^2 \|x\|_1 x", "1, column 27", "sum(abs(z))"),
        ("given k = 2\nx_{k+1} = x", "2, column 2", "write its indices in n"),
    ] {
        let said = fault(text);
        assert!(said.starts_with(&format!("line {place}: ")) && said.contains(remedy), "{text}: {said}");
    }
}

#[test]
fn the_place_is_underlined() {
    let text = "given λ = 1\nx̄_n = λ yy_n\nx_{n+1} = x";
    let error = Rule::parse(text).unwrap_err().into_error(text).to_string();
    assert!(error.ends_with("\n    x̄_n = λ yy_n\n            ^^^^"), "{error}");
}

#[test]
fn behind_an_if_a_missing_value_fails_only_when_the_run_gets_there() {
    assert_eq!(turn("y = x\nx_{n+1} = y_{n-1} if n > 1 else 2 x", 2, "").solution, [1.0, 2.0]);
    let reason = turn("y = x\nx_{n+1} = y_{n-1} if n > 0 else x", 2, "").summary.reason;
    assert_eq!(reason, "line 2, column 11: `y_{n-1}` has no value at n = 1; add a line `y_0 = …`");
    assert!(turn("x_{n+1} = prox(x, -n)", 1, "").summary.reason.starts_with("line 1, column 11: the step"));
}

#[test]
fn a_huge_rule_is_refused_at_once() {
    let doubling: String = (1..40).map(|k| format!("h{k}(z) = h{0}(h{0}(z))\n", k - 1)).collect();
    for text in [
        format!("x_{{n+1}} = {}x{}", "(".repeat(5000), ")".repeat(5000)),
        format!("x_{{n+1}} = x{}", " + x".repeat(3000)),
        format!("x_{{n+1}} = {}x", "-".repeat(9000)),
        format!("x_{{n+1}} = {}x", r"\bar".repeat(3000)),
        format!("h0(z) = z + z\n{doubling}x_{{n+1}} = h39(x)"),
        format!("h(z) = z + z\nx_{{n+1}} = {}x{}", "h(".repeat(40), ")".repeat(40)),
        "# remark\n".repeat(9000),
    ] {
        let said = fault(&text);
        assert!(["levels", "limit", "takes one name"].iter().any(|word| said.contains(word)), "{said}");
    }
}

#[test]
fn mutated_rules_are_refused_or_run() {
    let built_in =
        method::ALL.iter().filter_map(|family| family.rule()).flat_map(|rule| [rule.text.clone(), rule.latex()]);
    let watched = "x_{n+1} = \\begin{cases} x/2, & n \\le 3 \\\\ ‖x‖x̄_0 & otherwise \\end{cases}\nxbar_0 = x\nwatch a = F(x)\ncheck norm(a_{n-1}) <= 1 when odd(n)";
    let samples: Vec<Vec<u8>> = built_in.chain(vec![watched.to_owned(); 9]).map(String::into_bytes).collect();
    crate::mutations::run(&samples, phibench::fuzz::rule);
}
