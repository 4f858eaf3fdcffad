//! What is written for LaTeX compiles, and looks like the PNG.
#![cfg(unix)]

use super::Desk;

const DOCUMENT: &str = r"\documentclass{article}
\usepackage{pgfplots,booktabs}\pgfplotsset{compat=1.16}\pagestyle{empty}
\begin{document}\noindent\input{FILE}\end{document}";

fn preset(problem: &str, method: &str, rest: &str) -> String {
    format!(r#"Preset(version: 1, problems: {{"p": {problem}}}, methods: {{{method}}}, {rest})"#)
}

fn compile(desk: &Desk, file: &str) {
    desk.write("page.tex", &DOCUMENT.replace("FILE", file));
    desk.shell(0, "pdflatex -halt-on-error -interaction=nonstopmode page.tex");
}

/// The height of the first curve at eight even steps across it, each as a share of its whole height.
fn course(desk: &Desk, picture: &str) -> Vec<f64> {
    let file = std::io::BufReader::new(std::fs::File::open(desk.path(picture)).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    let pixels = bytes.chunks(frame.color_type.samples()).enumerate();
    let blue = pixels.filter(|(_, pixel)| i32::from(pixel[2]) - i32::from(pixel[0]) > 100);
    let places: Vec<[f64; 2]> = blue
        .map(|(place, _)| [place % frame.width as usize, place / frame.width as usize].map(|at| at as f64))
        .collect();
    let share = |axis: usize| {
        let low = places.iter().map(|place| place[axis]).fold(f64::INFINITY, f64::min);
        let high = places.iter().map(|place| place[axis]).fold(0.0, f64::max);
        assert!(high - low > 200.0, "{picture} has a flat or missing curve");
        move |place: &[f64; 2]| (place[axis] - low) / (high - low)
    };
    let across = share(0);
    let down = share(1);
    let height = |step: u32| {
        let column = places.iter().filter(|place| (across(place) - f64::from(step) / 9.0).abs() < 0.005);
        column.clone().map(down).sum::<f64>() / column.count() as f64
    };
    (1..9).map(height).collect()
}

#[test]
#[ignore = "needs pdflatex, pgfplots and pdftoppm"]
fn axes_that_are_narrow_or_past_the_range_of_tex_look_like_their_png() {
    let line = r#"Formula(size: 1, operator: "x[i]", objective: "sum(j, x[j]^2/2) + 1000")"#;
    let cases = [
        (1e-4, 0.1, 1000, "Dn"),
        (0.1, 0.01, 50, "Objective"),
        (0.5, 1.0, 1000, "Dn"),
        (0.1, 1e-200, 50, "Norm"),
        (0.1, 1e150, 50, "Objective"),
        (0.1, 1.0, 50, "Dn"),
    ];
    for (step, start, iterations, metric) in cases {
        let rest = format!(
            "start: Constant({start:e}), stop: (iterations: {iterations}), figures: [(y: {metric}, legend: Hidden)]"
        );
        let desk = Desk::with(&preset(line, &format!(r#""m": ForwardBackward(step: {step})"#), &rest));
        desk.expect(0, "run mine.ron --out out --format png,tex");
        let name = format!("out/figures/p-{}-iterations", metric.to_lowercase());
        compile(&desk, &format!("{name}.tex"));
        desk.shell(0, "pdftoppm -png -r 150 -singlefile page.pdf page");
        let ours = course(&desk, &format!("{name}.png"));
        let theirs = course(&desk, "page.png");
        assert!(ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() < 0.03), "{rest}: {ours:?} {theirs:?}");
    }
}

#[test]
#[ignore = "needs pdflatex and pgfplots"]
fn any_label_compiles_and_what_cannot_be_set_is_named() {
    let ranges = ['!'..='~', '\u{a1}'..='\u{17f}', 'Α'..='ϵ', '‐'..='ₜ', 'ℂ'..='ℤ', '←'..='⋯'];
    let letters: Vec<char> = ranges.into_iter().flatten().filter(|letter| !"\"\\".contains(*letter)).collect();
    let every = letters.chunks(60).map(|label| format!(r#""{}": Grads(),"#, String::from_iter(label))).collect();
    for (methods, lost) in [
        (r#""ϵ = 0.1, ϑϱ∈∂∑ℝ⁺₊ᵢₖᵀ′∥ x̄ é": Grads()"#.to_owned(), None),
        (r#""да": Grads()"#.to_owned(), Some("cannot set ад, so")),
        (every, Some("cannot set")),
    ] {
        let desk = Desk::with(&preset("Sun(size: 3)", &methods, "stop: (iterations: 9), figures: [(y: Dn, x: Time)]"));
        let printed = desk.expect(0, "run mine.ron --out out --format tex");
        assert_eq!(
            printed.matches(lost.unwrap_or("warning")).count().min(2),
            2 * usize::from(lost.is_some()),
            "{printed}"
        );
        compile(&desk, "out/figures/p-dn-time.tex");
        compile(&desk, "out/tables/time.tex");
    }
}

#[test]
#[ignore = "needs pdflatex, pgfplots and poppler"]
fn pictures_signals_and_networks_compile() {
    let desk = Desk::with(&preset(
        "Restoration(image: Phantom(64), prior: Haar(0.1, 2))",
        r#""m": Fista()"#,
        "stop: (iterations: 5), figures: [Images(), Signal()]",
    ));
    desk.expect(0, "run mine.ron --out out --format tex,pdf");
    desk.expect(0, "run traffic --out roads --format tex");
    for file in ["roads/figures/town-network.tex", "out/figures/p-signal.tex", "out/figures/p-images.tex"] {
        compile(&desk, file);
    }
    for file in ["page.pdf", "out/figures/p-images.pdf"] {
        desk.shell(0, &format!("pdfimages -list {file} > list.txt"));
        let is_whole = |line: &&str| line.split_whitespace().skip(2).take(3).eq(["image", "64", "64"]);
        assert_eq!(desk.read("list.txt").lines().filter(is_whole).count(), 3, "{file}");
    }
}

#[test]
#[ignore = "needs pdflatex and pgfplots"]
fn crowded_figures_stay_within_the_memory_of_tex() {
    let jittering = std::fs::read_to_string(super::project("tests/faults/tex-capacity.ron")).unwrap();
    let strands =
        jittering.replace("repetitions: 3", "repetitions: 100").replace("(y: Step)", "(y: Step, repetitions: Each)");
    for (preset, is_whole) in [(jittering, true), (strands, false)] {
        let desk = Desk::with(&preset);
        desk.expect(0, "run mine.ron --out out --format tex");
        let file = "out/figures/p-step-iterations.tex";
        assert_eq!(!desk.read(file).contains("TeX has room for only"), is_whole);
        compile(&desk, file);
    }
}
