//! Edits of a preset's text.

use phibench::internals::preset::{Origin, Preset};
use phibench::internals::schema::edit::*;

const TEXT: &str = r#"Preset( // mine
    version: 1,
    problems: {"Sun": Sun(size: 3, g: Box(0, /* top */ 1))},
    previous: File("a.csv"),
    methods: {
        "A": Grads, // first
        "B": Egraal(ratio: Some(1.5)) // last
    },
    start: None,
    stop: (iterations: 5),
    figures: [Path()],
)"#;

#[test]
fn an_edit_touches_only_its_own_value() {
    let preset = Preset::parse(TEXT.to_owned(), Origin::default()).unwrap();
    let set = |text: &str| Change::Set(text.into());
    let methods = Place::of("methods");
    let sun = Place::of("problems").item(0);
    let cases = [
        (sun.field("g").field("high"), set("2"), "top */ 1", "top */ 2"),
        (sun.field("g"), Change::Remove, ", g: Box(0, /* top */ 1)", ""),
        (methods.item(0).field("mu"), set("0.5"), "Grads,", "Grads(mu: 0.5),"),
        (methods.item(1).field("lambda0"), set("2"), "Some(1.5)", "Some(1.5), lambda0: 2"),
        (methods.item(1).field("ratio"), Change::Remove, "ratio: Some(1.5)", ""),
        (methods.item(1), Change::Rename("a \"b\"".into()), r#""B""#, r#""a \"b\"""#),
        (methods.item(0), Change::Remove, r#""A": Grads, "#, ""),
        (
            methods.clone(),
            Change::Append(r#""C": Fista()"#.into()),
            ") // last\n",
            "), // last\n        \"C\": Fista(),\n",
        ),
        (Place::of("previous").field("header"), set("1"), r#"("a.csv")"#, r#"(path: "a.csv", header: 1)"#),
        (Place::of("start"), set("Constant(2)"), "None", "Constant(2)"),
        (Place::of("seed"), set("7"), "[Path()],\n", "[Path()],\n    seed: 7,\n"),
        (Place::of("figures"), Change::Remove, "    figures: [Path()],\n", ""),
        (Place::of("figures").item(0).field("coordinates").item(1), set("3"), "Path()", "Path(coordinates: [1, 3])"),
    ];
    for (place, change, before, after) in cases {
        let text = apply(TEXT, &preset.tree, &place, &change).unwrap();
        assert_eq!(text, TEXT.replace(before, after), "{change:?}");
        Preset::parse(text, Origin::default()).unwrap();
    }
}
