//! Finds a rule's sequences, and refuses names that are defined twice or must not be defined.

use crate::rule::fault::{Fault, Result, Span};
use crate::rule::graph::{Graph, Sequence, Shape, Space};
use crate::rule::syntax::{Assignment, Expr, Form, Index, Line, Name, Syntax};
use crate::rule::words::{FIXED_NAMES, PRIMAL_DUAL, TAKEN_FIELDS};

/// A graph with the rule's sequences, and nothing else.
pub fn sequences(syntax: &Syntax) -> Result<Graph> {
    let mut graph = Graph::default();
    graph.is_primal_dual = is_primal_dual(syntax);
    for (name, space) in [("x", Space::Primal), ("y", Space::Dual)].into_iter().take(graph.iterates()) {
        graph.sequences.push(Sequence { shape: Shape::Vector(space), offset: 1, ..blank(name) });
    }
    let iterates = graph.sequences.len();
    check_parameters_and_functions(syntax, &graph)?;

    let mut has_line: Vec<&str> = Vec::new();
    let watched = syntax.watches.iter().map(|watch| (watch, true));
    for (Assignment { name, span, .. }, is_watched) in syntax.assignments().map(|line| (line, false)).chain(watched) {
        let word = &name.word;
        let place = declared(&mut graph, syntax, name, span)?;
        let offset = name.offset().filter(|offset| (0..=1).contains(offset));
        let refusal = match offset {
            None => format!(
                "this line gives `{word}_n` or `{word}_{{n+1}}`, and not `{name}`; a start value has a line of its own"
            ),
            _ if place < iterates && is_watched => format!("`{word}` is the iterate; give what you watch another name"),
            Some(0) if place < iterates => {
                format!("`{name}` is the iterate that the iteration begins with; the new one is {word}_{{n+1}}")
            }
            _ if has_line.contains(&word.as_str()) => format!(
                "`{word}` has a line already, and a sequence has only one; choose another name, or join the two with `if`"
            ),
            Some(offset) => {
                has_line.push(word);
                graph.sequences[place] = Sequence { offset, oldest: 0, is_watched, ..graph.sequences[place].clone() };
                continue;
            }
        };
        return Err(Fault::new(span, refusal));
    }

    let given = syntax.givens.iter().map(|given| (&given.name, &given.span));
    let mut started: Vec<&Name> = Vec::new();
    for (name, span) in given.chain(syntax.starts.iter().map(|start| (&start.name, &start.span))) {
        let (word, Index::Fixed(index)) = (&name.word, name.index) else { continue };
        let place = declared(&mut graph, syntax, name, span)?;
        let refusal = match index {
            1 if place < iterates => format!("`{name}` is the preset's `start`, so a rule cannot set it"),
            2.. => format!(
                "a start value has the index 1, 0 or less; write `{word}_{{n+1}} = A if n == {} else B`",
                index - 1
            ),
            1 if has_line.contains(&word.as_str()) && graph.sequences[place].offset == 0 => {
                format!(
                    "the line for `{word}_n` gives `{name}` already; start from {word}_0, or write that line for {word}_{{n+1}}"
                )
            }
            _ if started.contains(&name) => format!("`{name}` has a value already; leave one out"),
            _ => {
                started.push(name);
                continue;
            }
        };
        return Err(Fault::new(span, refusal));
    }
    Ok(graph)
}

/// A sequence that has start values at most.
fn blank(name: &str) -> Sequence {
    Sequence { name: name.to_owned(), shape: Shape::Unknown, offset: 0, oldest: 0, value: None, is_watched: false }
}

/// The place of the sequence that `name` belongs to, which is added if it is new.
fn declared(graph: &mut Graph, syntax: &Syntax, name: &Name, span: &Span) -> Result<usize> {
    let word = &name.word;
    require_free(word, span)?;
    if syntax.givens.iter().any(|given| given.name.word == *word && given.name.offset().is_some()) {
        return Err(Fault::new(
            span,
            format!("`{word}` is a parameter already; for a first value, write `given {word}_1 = …`"),
        ));
    }
    if syntax.functions.iter().any(|function| function.name == *word) {
        return Err(Fault::new(span, format!("`{word}` is a function already; choose another name")));
    }
    Ok(graph.sequences.iter().position(|sequence| sequence.name == *word).unwrap_or_else(|| {
        graph.sequences.push(blank(word));
        graph.sequences.len() - 1
    }))
}

fn require_free(word: &str, span: &Span) -> Result<()> {
    match FIXED_NAMES.contains(&word) {
        true if word == "n" => Err(Fault::new(span, "`n` counts the iterations by itself; leave this out")),
        true => Err(Fault::new(span, format!("`{word}` comes from the problem; choose another name"))),
        _ => Ok(()),
    }
}

fn check_parameters_and_functions(syntax: &Syntax, graph: &Graph) -> Result<()> {
    let is_iterate = |word: &str| graph.sequences.iter().any(|sequence| sequence.name == word);
    for (place, given) in syntax.givens.iter().enumerate() {
        let Name { word, index } = &given.name;
        require_free(word, &given.span)?;
        let is_the_same = |name: &Name| name.word == *word && name.offset().is_some() && given.name.offset().is_some();
        let refusal = if is_iterate(word) {
            format!("the preset's `start` and `previous` give `{word}`, so leave this line out")
        } else if TAKEN_FIELDS.contains(&given.field.as_str()) {
            format!(
                "a parameter cannot be called `{}`, which a preset has another use for; choose another name",
                given.field
            )
        } else if !given.field.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_') {
            "the name after `as` is a plain word, such as `step`".to_owned()
        } else if matches!(index, Index::Running(offset) if *offset != 0) {
            format!("a parameter is given at n: write `given {word}_n = …`")
        } else if syntax.givens[..place]
            .iter()
            .any(|earlier| earlier.field == given.field || is_the_same(&earlier.name))
        {
            format!("`{}` is given twice; leave one out", given.field)
        } else {
            continue;
        };
        return Err(Fault::new(&given.span, refusal));
    }
    for (place, function) in syntax.functions.iter().enumerate() {
        let name = &function.name;
        function.arguments.iter().chain([name]).try_for_each(|word| require_free(word, &function.span))?;
        let is_taken = syntax.givens.iter().any(|given| given.name.word == *name)
            || syntax.functions[..place].iter().any(|earlier| earlier.name == *name);
        if is_taken || is_iterate(name) {
            return Err(Fault::new(&function.span, format!("`{name}` has a meaning already; choose another name")));
        }
    }
    Ok(())
}

/// Whether what runs names a part of f(x) + g(x) + h(Kx).
fn is_primal_dual(syntax: &Syntax) -> bool {
    let lines = || syntax.assignments().chain(&syntax.starts);
    let is_own = |word: &str| {
        lines().chain(&syntax.watches).any(|line| line.name.word == word)
            || syntax.givens.iter().any(|given| given.name.word == word)
    };
    let is_part = |form: &Form| match form {
        Form::Call(function, _) => PRIMAL_DUAL.contains(function),
        Form::Name(name) => PRIMAL_DUAL.contains(&name.word.as_str()) && !is_own(&name.word),
        _ => false,
    };
    let mut expressions: Vec<&Expr> = lines().map(|line| &line.value).collect();
    expressions.extend(syntax.functions.iter().map(|function| &function.value));
    for line in &syntax.lines {
        if let Line::Search(search) = line {
            expressions.extend([&search.factor, &search.until]);
        }
    }
    expressions.iter().any(|expression| expression.contains(&is_part))
}

/// A rule must give the next iterate.
pub fn require_iterates(graph: &Graph, text: &str) -> Result<()> {
    let end = text.trim_end().len();
    let lacks = |place: usize| graph.sequences[place].value.is_none();
    if lacks(0) {
        Err(Fault::new(
            &(end..end),
            "no line gives the next iterate; add one such as `x_{n+1} = prox(x_n - 0.1 F(x_n), 0.1)`",
        ))
    } else if graph.is_primal_dual && lacks(1) {
        Err(Fault::new(
            &(end..end),
            "this rule is primal–dual, so it needs a line for the dual iterate too: `y_{n+1} = …`",
        ))
    } else {
        Ok(())
    }
}
