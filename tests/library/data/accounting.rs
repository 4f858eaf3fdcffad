//! However a file is put together, each of its lines and variables is used or named, or else the file is refused.

use std::collections::HashSet;

use super::samples;
use phibench::internals::data::{Data, Missing, Request, Wanted, parse};
use phibench::internals::linalg::Stream;

/// A number that stands only on this line, or in this variable.
fn mark(place: usize) -> f64 {
    1000.0 + place as f64
}

fn pick<'a, T>(stream: &mut Stream, choices: &'a [T]) -> &'a T {
    &choices[stream.uniform(0.0, choices.len() as f64) as usize]
}

/// The lines that the notices name: as left out, or as the header.
fn named_lines(data: &Data) -> HashSet<usize> {
    let mut lines = HashSet::new();
    for notice in &data.reading.notices {
        let left_out = notice.strip_prefix("left out line").and_then(|rest| rest.split(':').next());
        let header = notice.split_once(" is taken for a header").map(|(line, _)| &line["line".len()..]);
        for stretch in left_out.or(header).iter().flat_map(|list| list.trim_start_matches('s').split(',')) {
            let (first, last) = stretch.trim().split_once('–').unwrap_or((stretch.trim(), stretch.trim()));
            lines.extend(first.parse::<usize>().unwrap()..=last.parse().unwrap());
        }
    }
    lines
}

fn numbers(data: Data) -> Vec<f64> {
    [data.matrix.into_entries(), data.labels.targets().unwrap_or_default()].concat()
}

/// `head` has the format's own lines. In the other patterns, M stands for the line's mark and a comma for the delimiter.
fn check_lines(head: &str, rows: &[&str], oddities: &[&str], delimiters: &[&str]) {
    let mut stream = Stream::new(1);
    let mut accepted = 0;
    for _ in 0..3000 {
        let delimiter = pick(&mut stream, delimiters);
        let row = pick(&mut stream, rows);
        let lines = head.lines().count() + 1..=head.lines().count() + 8;
        let mut line = |line: usize| {
            let is_odd = stream.uniform(0.0, 1.0) < 0.25 && line != *lines.end();
            let pattern = if is_odd { pick(&mut stream, oddities) } else { row };
            pattern.replace(',', delimiter).replace('M', &mark(line).to_string()) + "\n"
        };
        let text = head.to_owned() + &lines.clone().map(&mut line).collect::<String>();
        let missing = *pick(&mut stream, &[None, Some(Missing::Drop), Some(Missing::Zero)]);
        let Ok(data) = parse(text.clone().into(), &Request { missing, ..samples() }) else { continue };
        accepted += 1;
        let reading = data.reading.clone();
        let named = named_lines(&data);
        let used = numbers(data);
        for line in lines {
            assert!(used.contains(&mark(line)) != named.contains(&line), "line {line} of\n{text}{reading:?}");
        }
    }
    assert!(accepted > 600, "{accepted}");
}

#[test]
fn each_line_of_a_table_is_used_or_named() {
    let oddities = [
        "",
        ",,",
        "a,b,c",
        "kg,m,s",
        "Title M",
        "# M",
        "#M,2,3",
        "%M,2,3",
        "# said,\"M",
        "#1,M,3",
        "M,NA,3",
        "M,2",
        "\"M,2,3",
        "M,2,\"oak",
        "M,2,oak\"",
        "\"M\",\"2\",\"3\"",
        "x,M,y",
        "#N/A,M,3",
    ];
    check_lines("", &["M,2,3", "1.5,M,0", "M,2,oak"], &oddities, &[",", ";", "\t", " "]);
}

#[test]
fn each_line_of_a_libsvm_or_arff_file_is_used_or_named() {
    check_lines("", &["1 1:M 3:2"], &["", "# M", "#1 1:M", "M", "0 2:M # 5", "1 1:nan 2:M"], &[","]);
    let head = "@relation r\n@attribute a real\n@attribute y real\n@data\n";
    check_lines(head, &["M,2", "{0 M}"], &["", "% M", "%M,2", "?,M", "M", "'M',2"], &[",", "\t"]);
}

#[test]
fn each_variable_is_used_or_named() {
    let mut stream = Stream::new(1);
    let mut accepted = 0;
    for _ in 0..3000 {
        let mut names = vec!["X", "y", "A", "b", "w", "labels"];
        names.retain(|_| stream.uniform(0.0, 1.0) < 0.4);
        let mut text = String::new();
        for (place, name) in names.iter().enumerate() {
            let (height, width) = *pick(&mut stream, &[(1, 1), (3, 1), (1, 2), (3, 2), (2, 3), (3, 3)]);
            let entries = format!("{} ", mark(place)).repeat(height * width);
            text += &format!("# name: {name}\n# type: matrix\n# rows: {height}\n# columns: {width}\n{entries}\n");
        }
        let wanted = *pick(&mut stream, &[Wanted::Samples, Wanted::Matrix, Wanted::Vector]);
        let Ok(data) = parse(text.clone().into(), &Request::of(wanted)) else { continue };
        accepted += 1;
        let left_out =
            data.reading.notices.iter().find(|notice| notice.starts_with("left out")).cloned().unwrap_or_default();
        let used = numbers(data);
        for (place, name) in names.iter().enumerate() {
            assert!(
                used.contains(&mark(place)) != left_out.contains(&format!("`{name}`")),
                "{name} of\n{text}{left_out}"
            );
        }
    }
    assert!(accepted > 600, "{accepted}");
}
