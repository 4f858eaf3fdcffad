use std::io::Write;
use std::path::Path;

use super::{parse_dataset, parse_matrix, read_dataset, read_matrix};

const FEATURES: [f64; 6] = [0.5, 0.0, -1.25, 2.0, 0.0, 0.0];
const SIGNS: [f64; 3] = [1.0, -1.0, 1.0];

fn read(bytes: &[u8]) -> (Vec<f64>, Vec<f64>) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let dataset = read_dataset(file.path(), None, None)
        .unwrap_or_else(|error| panic!("{error}: {}", String::from_utf8_lossy(bytes)));
    (dataset.features.into_entries(), dataset.labels.signs(None).unwrap().0)
}

const SPELLINGS: [&str; 14] = [
    "+1 1:0.5\n-1 1:-1.25 2:2\n+1\n",
    "# comment\n1 qid:3 0:0.5 # more\n\n0\t1:2 0:-1.25\n1\n",
    "0.5,0,1\n-1.25,2,-1\n0,0,1",
    "0,5;0;2\n-1,25;2;1\n0;0;2\n",
    "a\tb\tkind\n0.5\t0\tyes\n-1.25\t2\tno\n0\t0\tyes\n",
    "  0.5   0   1\n -1.25  2   0\n  0     0   1\n",
    "Measured in Zürich\n\nClass,a,b\n1,0.5,0\n0,-1.25,2\n1,0,0\n",
    ",a,b,target\n0,0.5,0,1\n1,-1.25,2,0\n2,0,0,1\n",
    "\"\",\"a\",\"Y\",\"b\"\n\"1\",0.5,1,0\n\"2\",-1.25,0,2\n\"3\",0,1,0\n",
    "\"a\" \"b\" \"label\"\n\"1\" 0.5 0 1\n\"2\" -1.25 2 0\n\"3\" 0 0 1\n",
    "sep=;\na;b;y\n0,5;0;1\n-1,25;2;0\n0;0;1\n;;\n",
    "a,b,y\n\"0.5\",0,TRUE\n-1.25e0,2.0,FALSE\n0,0,TRUE\n",
    "%%MatrixMarket matrix coordinate real general\n3 3 6\n1 1 0.5\n2 1 -1.25\n2 2 2\n1 3 1\n2 3 -1\n3 3 1\n",
    "%%MatrixMarket matrix array real general\n3 3\n0.5\n-1.25\n0\n0\n2\n0\n1\n0\n1\n",
];

#[test]
fn every_spelling_in_every_encoding_gives_the_same_data() {
    for text in SPELLINGS {
        let utf16 =
            |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>();
        let (mut gzip, mut bzip) = (
            flate2::write::GzEncoder::new(Vec::new(), Default::default()),
            bzip2::write::BzEncoder::new(Vec::new(), Default::default()),
        );
        gzip.write_all(text.as_bytes()).and(bzip.write_all(text.as_bytes())).unwrap();
        let saved = [
            text.as_bytes().to_vec(),
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            gzip.finish().unwrap(),
            bzip.finish().unwrap(),
        ];
        for bytes in saved {
            assert_eq!(read(&bytes), (FEATURES.to_vec(), SIGNS.to_vec()), "{text}");
        }
    }
}

#[test]
fn a_broken_file_gets_its_line_and_cause() {
    let cases = [
        ("1 1:2\n-1 1:x\n", "line 2"),
        ("1 1:2\n-1 3:1 3:2\n", "line 2: index 3 occurs twice"),
        ("1 1:2\n-1 999999999:1\n", "the limit of 10^8"),
        ("a,b,y\n1,2,1\n1,,0\n", "line 3: the value in"),
        ("a,b,y\n1,2,1\n\n1,NaN,0\n", "line 4: the value in column `b` is missing"),
        ("1,2,1\n1,2,0\n1,0\n", "line 3: this row has 2 cells"),
        ("a,b,y\n#DIV/0!,2,yes\n1,2,no\n1,3,yes\n", "line 2: `#DIV/0!`"),
        ("a;b;y\n1;2;no\n1;3;yes\n#####;2;yes\n1;4;no\n1;5;no\n", "line 4: `#####`"),
        ("y,a,label\n1,2,1\n", "could hold the labels"),
        ("", "no data"),
        ("PK\u{3}\u{4}", "save the table as CSV"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1\n", "line 3"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 1 1 1\n", "complex"),
    ];
    for (text, expected) in cases {
        let message = parse_dataset(text.into(), None, None).err().expect(expected).to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn more_than_two_classes_need_the_positive_one_named() {
    let labels = parse_dataset("kind,a\nx,1\ny,2\nz,3\n".into(), None, Some("kind")).unwrap().labels;
    assert!(labels.signs(None).unwrap_err().message.contains("3 classes, not two"));
    assert_eq!(labels.signs(Some("y")).unwrap().0, [-1.0, 1.0, -1.0]);
}

#[test]
fn matrix_market_symmetries_are_filled_in() {
    let cases = [
        ("coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 3", [4.0, 3.0, 3.0, 0.0]),
        ("coordinate real skew-symmetric\n2 2 1\n2 1 3", [0.0, -3.0, 3.0, 0.0]),
        ("coordinate pattern general\n% note\n2 2 1\n1 2", [0.0, 1.0, 0.0, 0.0]),
        ("array real symmetric\n2 2\n1\n2\n3", [1.0, 2.0, 2.0, 3.0]),
        ("array real skew-symmetric\n2 2\n5", [0.0, -5.0, 5.0, 0.0]),
    ];
    for (text, entries) in cases {
        assert_eq!(
            parse_matrix(format!("%%MatrixMarket matrix {text}").into(), None).unwrap().matrix.into_entries(),
            entries
        );
    }
}

/// NumPy and SciPy wrote these files of one matrix; `write.py` beside them says how.
#[test]
fn binary_files_are_read_as_numpy_and_scipy_wrote_them() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/binary");
    let files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> =
        files.filter(|file| file.file_name().unwrap().to_string_lossy().starts_with("matrix")).collect();
    assert_eq!(files.len(), 12);
    for file in files {
        let matrix = read_matrix(&file, None).unwrap().matrix;
        assert_eq!((matrix.shape(), matrix.into_entries()), ((2, 3), vec![1.0, 0.0, 3.0, 4.0, 5.0, 0.0]), "{file:?}");
    }
    assert_eq!(read(&std::fs::read(folder.join("samples.mat")).unwrap()), (FEATURES.to_vec(), SIGNS.to_vec()));
    let newest = [format!("{:124}", "MATLAB 7.3 MAT-file").as_bytes(), b"\0\x02IM"].concat();
    assert!(parse_matrix(newest, None).err().unwrap().message.contains("-v7"));
}

#[test]
fn mutated_files_are_read_or_refused() {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/binary")).unwrap();
    let binary = folder
        .map(|entry| entry.unwrap().path())
        .filter(|file| !file.ends_with("write.py"))
        .map(|file| std::fs::read(file).unwrap());
    let mut samples: Vec<Vec<u8>> = binary.chain(SPELLINGS.map(Vec::from)).collect();
    samples.sort();
    crate::fuzz::run(&samples, |bytes| {
        let dataset = parse_dataset(bytes.to_vec(), None, None).map(|dataset| dataset.labels.signs(None));
        [dataset.is_ok(), parse_matrix(bytes.to_vec(), None).is_ok()].contains(&true)
    });
}
