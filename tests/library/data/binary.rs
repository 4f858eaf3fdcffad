//! Files as NumPy, SciPy, pandas and Octave wrote them; `tests/binary/write.py` says how.

use std::path::Path;

use super::{FEATURES, SIGNS, assert_notice, parsed, read, refusal, samples};
use phibench::internals::data::{Missing, Request};

const MATRIX: [f64; 6] = [1.0, 0.0, 3.0, 4.0, 5.0, 0.0];

/// The name and contents of each file whose name begins so.
pub fn files(prefix: &str) -> Vec<(String, Vec<u8>)> {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/binary")).unwrap();
    let named =
        folder.map(|entry| entry.unwrap()).map(|entry| (entry.file_name().into_string().unwrap(), entry.path()));
    let chosen = named.filter(|(name, _)| name.starts_with(prefix) && !name.starts_with("write."));
    chosen.map(|(name, path)| (name, std::fs::read(path).unwrap())).collect()
}

fn file(name: &str) -> Vec<u8> {
    files(name).remove(0).1
}

fn variable(name: &str) -> Request {
    Request { variable: Some(name.into()), ..Request::default() }
}

#[test]
fn every_file_of_one_matrix_gives_it() {
    let files = files("matrix");
    assert_eq!(files.len(), 28);
    for (name, bytes) in files {
        let matrix = parsed(bytes, &Request::default()).matrix;
        assert_eq!((matrix.shape(), matrix.into_entries()), ((2, 3), MATRIX.to_vec()), "{name}");
    }
}

#[test]
fn every_file_of_one_data_set_gives_it() {
    let files = files("samples");
    assert_eq!(files.len(), 8);
    for (name, bytes) in files {
        assert_eq!(read(&bytes), (FEATURES.to_vec(), SIGNS.to_vec()), "{name}");
    }
    assert_notice(&parsed(file("samples-in-columns"), &samples()), "each column is taken for a sample");
    assert_notice(&parsed(file("samples.xlsx"), &samples()), "left out the sheets `About`, `Other`");
    assert_notice(&parsed(file("matrix-struct"), &Request::default()), "`Problem.name` (text), `Problem.id` (1×1)");
}

#[test]
fn a_sheet_a_field_or_a_long_name_can_be_named() {
    for name in ["samples.xlsx", "samples.ods"] {
        assert_eq!(parsed(file(name), &variable("Other")).matrix.into_entries(), [7.0, 8.0]);
        assert!(refusal(file(name), &variable("Othr")).contains("did you mean `Other`?"));
    }
    for name in ["Problem.A", "A"] {
        assert_eq!(parsed(file("matrix-struct"), &variable(name)).matrix.into_entries(), MATRIX);
    }
    assert_eq!(parsed(file("matrix-long-name"), &variable(&"a".repeat(62))).matrix.into_entries(), MATRIX);
}

#[test]
fn octave_writes_each_kind_of_matrix_in_its_own_way() {
    let cases: [(&str, &[f64]); 9] = [
        ("dense", &MATRIX),
        ("whole", &MATRIX),
        ("thin", &MATRIX),
        ("s.inner.A", &MATRIX),
        ("flags", &[1.0, 0.0, 1.0, 1.0, 1.0, 0.0]),
        ("diagonal", &[2.0, 0.0, 0.0, 3.0]),
        ("permutation", &[0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0]),
        ("steps", &[1.0, 1.5, 2.0]),
        ("last", &[0.25]),
    ];
    for (name, entries) in cases {
        assert_eq!(parsed(file("octave"), &variable(name)).matrix.into_entries(), entries, "{name}");
    }
    assert_notice(&parsed(file("octave"), &variable("last")), "`cells` (a cell array)");
}

#[test]
fn matlabs_own_quirks_are_known() {
    let mut bytes = file("matrix-v6.mat");
    bytes[..20].copy_from_slice(b"Written by our lab  ");
    assert_eq!(parsed(&bytes, &Request::default()).matrix.into_entries(), MATRIX);
    bytes[125] = 2;
    assert!(refusal(&bytes, &Request::default()).contains("-v7"));

    let logical = parsed(file("logical-sparse"), &Request::default()).matrix;
    assert_eq!(logical.into_entries(), [1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn nan_in_an_array_is_a_missing_value() {
    assert!(refusal(file("gaps"), &Request::default()).contains("row 2: the value in column 1 is missing"));
    let filled = parsed(file("gaps"), &Request { missing: Some(Missing::Mean), ..Request::default() });
    assert_notice(&filled, "filled 1 missing value with its column's mean, in row 2");
    assert_eq!(filled.matrix.into_entries(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
}

#[test]
fn a_numpy_header_of_nested_brackets_is_refused_at_once() {
    let bytes = [b"\x93NUMPY\x01\x00\x64\x00".to_vec(), vec![b'{'; 100]].concat();
    assert!(refusal(&bytes, &Request::default()).contains("no real matrix (records)"));
}
