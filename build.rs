//! Builds the presets that `presets/index.txt` lists into the program.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=presets/index.txt");
    let index = fs::read_to_string("presets/index.txt")?;
    let mut list = String::new();
    let mut paper = None;
    let mut group = "";
    for line in index.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some((name, heading)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            paper = Some(name).filter(|name| !name.is_empty());
            group = heading.trim();
        } else {
            let text = format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/presets/{line}.ron"))"#);
            writeln!(list, "Builtin {{ name: {line:?}, text: {text}, paper: {paper:?}, group: {group:?} }},")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("presets.rs"), format!("[\n{list}]"))?)
}
