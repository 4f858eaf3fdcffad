//! LaTeX and Unicode mean what the plain spelling means, and a rule is typeset as it is meant.

use phibench::internals::method;
use phibench::internals::rule::{Dialect, Rule};

const GIVEN: &str = "given alpha = 1\ngiven beta = 1\nxbar_0 = x_1\nxbar_n = x_n\n";

#[track_caller]
fn typeset(lines: &str) -> String {
    let text = format!("{GIVEN}{lines}");
    let rule = Rule::parse(&text).unwrap_or_else(|fault| panic!("{}", fault.into_error(&text)));
    rule.typeset(Dialect::Plain).lines().skip(2).collect::<Vec<_>>().join("\n")
}

#[test]
fn each_spelling_means_the_plain_one() {
    for (spelt, plain) in [
        (r"x_{k+1} = \alpha_kx_k + k^{-1}\beta_k\bar x_{k-1}", "x_{n+1} = alpha_n x_n + n^-1 beta_n xbar_{n-1}"),
        ("xₙ₊₁ := αx̄ₙ − β·‖xₙ‖²xₙ₋₁", "x_{n+1} = alpha xbar_n - beta norm(x_n)^2 x_{n-1}"),
        (
            r"x_{n+1} = \frac12 P_C\bigl[x_n\bigr] + \dfrac{\sqrt{\alpha}}{3}\,x",
            "x_{n+1} = (1/2) P(x_n) + (sqrt(alpha)/3) x",
        ),
        (
            r"x_{n+1} = \|x\|\|\|x\|x\| \langle x, \overline{x}_n \rangle x",
            "x_{n+1} = norm(x) norm(norm(x) x) dot(x, xbar_n) x",
        ),
        (r"x_{n+1} = \mathrm{prox}_{\alpha\beta g}(\mathbf{x}_n) % remark", "x_{n+1} = prox(x_n, alpha beta)"),
        (r"x_{n+1} = \min\{\infty, |\alpha|\} \left( x \right)", "x_{n+1} = min(inf, abs(alpha)) x"),
        (
            "\\begin{align*}\ny_n &= x_n, \\quad z_n = y_n, \\label{a} \\\\\nx_{n+1} &= y_n \\\\ &+ z_n.\n\\end{align*}",
            "y_n = x_n\nz_n = y_n\nx_{n+1} = y_n + z_n",
        ),
        (
            "x_{n+1} = \\begin{cases} \\alpha x, & \\text{if } F(x) \\neq x, \\\\\n x, & \\text{if $n$ is odd}, \\\\\n 0, & \\text{otherwise}. \\end{cases}",
            "x_{n+1} = alpha x if F(x) != x else x if odd(n) else 0",
        ),
        (
            r"x_{n+1} = \left\{ \begin{array}{ll} x & n \le 2 \\ 2x & \mbox{else} \end{array} \right.",
            "x_{n+1} = x if n <= 2 else 2 x",
        ),
        (
            r"x_{n+1} = x - K^\top(y)/\|K\|, \quad y_{n+1} = \operatorname{prox}_{\beta h^*}(y)",
            "x_{n+1} = x - KT(y)/Knorm\ny_{n+1} = dual_prox(y, beta)",
        ),
    ] {
        assert_eq!(typeset(spelt), typeset(plain), "{spelt}");
    }
}

#[test]
fn a_rule_is_typeset_with_the_brackets_that_it_needs() {
    let line = "x_{n+1} = prox(((alpha - 1) x_n + xbar_{n-1})/alpha - (1/n) (x - (x - F(x))), 1e-3 beta_n)";
    assert_eq!(typeset(line), "xₙ₊₁ = prox_(0.001βₙg)(((α − 1)xₙ + x̄ₙ₋₁)/α − (1/n)(x − (x − F(x))))");
}

#[test]
fn the_latex_says_what_a_reader_would_not_know() {
    let latex = Rule::parse("y = prox(x, 1)\nx_{n+1} = halfspace(x, F(x), y)").unwrap().latex();
    assert!(latex.contains(r"\operatorname{prox}_{g}(x)"), "{latex}");
    let notes: Vec<&str> = latex.lines().filter(|line| line.starts_with("\\Statex")).collect();
    assert!(notes.len() == 1 && notes[0].contains("is the projection of $z$ onto"), "{latex}");
}

/// The formulas that `--latex` prints are a rule again, and the same one.
#[test]
fn the_latex_of_a_built_in_rule_reads_back() {
    let mut tried = 0;
    for rule in method::ALL.iter().filter_map(|family| family.rule()) {
        let latex = rule.latex();
        // These have no spelling that can be read back.
        if ["\\Repeat", "is given", "\\nabla"].iter().any(|word| latex.contains(word)) {
            continue;
        }
        let given = rule.text.lines().filter(|line| line.starts_with("given "));
        let formulas = latex.lines().filter_map(|line| line.trim().strip_prefix("\\State "));
        let text = given.chain(formulas).collect::<Vec<_>>().join("\n");
        let again = Rule::parse(&text).unwrap_or_else(|fault| panic!("{}", fault.into_error(&text)));
        assert_eq!(again.typeset(Dialect::Plain), rule.typeset(Dialect::Plain));
        tried += 1;
    }
    assert!(tried > 20);
}

#[test]
fn a_power_of_a_starred_name_is_no_double_superscript() {
    let latex = Rule::parse("given tstar = 1\nx_{n+1} = tstar^2 x_n").unwrap().latex();
    assert!(latex.contains("(t^{*})^{2}"), "{latex}");
}

#[test]
fn chains_of_comparisons_do_not_nest() {
    let nested = (0..25).fold("1".to_owned(), |inner, _| format!("0 < ({inner}) < 1"));
    let text = format!("x_{{n+1}} = x if {nested} else 0");
    let message = Rule::parse(&text).err().unwrap().into_error(&text).to_string();
    assert!(message.contains("cannot hold a comparison"), "{message}");
}
