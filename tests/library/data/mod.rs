mod accounting;
mod binary;
mod faults;
mod files;
mod pictures;
mod tables;

use std::io::Write;

use phibench::internals::data::{Data, Request, Wanted, parse};

const FEATURES: [f64; 6] = [0.5, 0.0, -1.25, 2.0, 0.0, 0.0];
const SIGNS: [f64; 3] = [1.0, -1.0, 1.0];

fn samples() -> Request {
    Request::of(Wanted::Samples)
}

#[track_caller]
fn parsed(bytes: impl AsRef<[u8]>, request: &Request) -> Data {
    let bytes = bytes.as_ref();
    parse(bytes.to_vec(), request).unwrap_or_else(|error| panic!("{error}: {}", String::from_utf8_lossy(bytes)))
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>, request: &Request) -> String {
    parse(bytes.as_ref().to_vec(), request).map(|data| data.reading).unwrap_err().to_string()
}

#[track_caller]
fn assert_notice(data: &Data, words: &str) {
    assert!(data.reading.notices.iter().any(|notice| notice.contains(words)), "{words}: {:?}", data.reading);
}

#[track_caller]
fn read(bytes: &[u8]) -> (Vec<f64>, Vec<f64>) {
    let data = parsed(bytes, &samples());
    (data.matrix.into_entries(), data.labels.signs(None).unwrap().0)
}

const SPELLINGS: [&str; 18] = [
    "% oaks\n@RELATION 'a b'\n@attribute 'the a' numeric\n@ATTRIBUTE b REAL\n@attribute kind{no,'yes'}\n@data\n0.5, 0, 'yes'\n-1.25,2,no\n\n0,0,yes\n",
    "@relation r\n@attribute a numeric\n@attribute b numeric\n@attribute class {0,1}\n@data\n{0 0.5, 2 1}\n{0 -1.25,1 2}\n{2 1}\n",
    "# name: X\n# type: matrix\n# rows: 3\n# columns: 2\n 0.5 0\n -1.25 2\n 0 0\n\n# name: y\n# type: bool matrix\n# ndims: 2\n 1 3\n 1\n 0\n 1\n",
    "\"first\nname\",b,y\n0.5,0,\"yes, \"\"sir\"\"\"\n-1.25,2,no\n0,0,\"yes, \"\"sir\"\"\"\n",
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
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        let mut bzip = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
        gzip.write_all(text.as_bytes()).and(bzip.write_all(text.as_bytes())).unwrap();
        let gzip = gzip.finish().unwrap();
        let saved = [
            [&gzip[..], &[0; 512]].concat(),
            text.as_bytes().to_vec(),
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            gzip,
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
        ("PK\u{3}\u{4}", "the zip archive cannot be read"),
        ("a,kind\n1,oak\n2,ash\n3,\"oak\n4,oak\n5,ash\n", "line 4: a quote is opened and not closed"),
        ("a,kind\n1,oak\n2,\"ash\n3,oak\n4,oak\"\n5,ash\n", "line 3: a quote is opened and not closed"),
        ("@relation r\n@attribute a {1,2}\n@attribute y real\n@data\n1,2\n", "line 5: `1` in column `a` is a category"),
        ("@relation r\n@attribute a real\n@attribute y real\n@data\n1,2,3\n", "line 5: this row has 3 values"),
        ("# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n3\n", "line 1: the variable `A` does not have"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1\n", "line 3"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 1 1 1\n", "complex"),
    ];
    for (text, expected) in cases {
        let message = refusal(text, &samples());
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn more_than_two_classes_need_the_positive_one_named() {
    let labels = parsed("kind,a\nx,1\ny,2\nz,3\n", &Request { label: Some("kind".into()), ..samples() }).labels;
    assert!(labels.signs(None).unwrap_err().to_string().contains("3 classes, not two"));
    assert_eq!(labels.signs(Some("y")).unwrap().0, [-1.0, 1.0, -1.0]);
}

#[test]
fn matrix_market_symmetries_are_filled_in() {
    let cases = [
        ("coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 3", [4.0, 3.0, 3.0, 0.0]),
        ("coordinate real skew-symmetric\n2 2 1\n2 1 3", [0.0, -3.0, 3.0, 0.0]),
        ("coordinate pattern general\n% note\n2 2 1\n1 2", [0.0, 1.0, 0.0, 0.0]),
        ("coordinate unsigned-integer general\n2 2 1\n1 2 7", [0.0, 7.0, 0.0, 0.0]),
        ("array real symmetric\n2 2\n1\n2\n3", [1.0, 2.0, 2.0, 3.0]),
        ("array real skew-symmetric\n2 2\n5", [0.0, -5.0, 5.0, 0.0]),
    ];
    for (text, entries) in cases {
        for banner in ["%%MatrixMarket", "%MatrixMarket", "% mine\n%%matrixmarket"] {
            assert_eq!(parsed(format!("{banner} matrix {text}"), &Request::default()).matrix.into_entries(), entries);
        }
    }
}

#[test]
fn mutated_files_are_read_or_refused() {
    let mut files: Vec<Vec<u8>> =
        binary::files("").into_iter().map(|(_, bytes)| bytes).chain(SPELLINGS.map(Vec::from)).collect();
    files.sort();
    crate::mutations::run(&files, phibench::fuzz::data);
}
