//! An experiment reads each file once.

use phibench::internals::data::files::{Files, MOST_IN_MEMORY};

#[test]
fn a_file_keeps_its_first_bytes_whether_small_or_large() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data");
    for first in [b"abc".to_vec(), vec![b'7'; MOST_IN_MEMORY + 1]] {
        let files = Files::default();
        std::fs::write(&path, &first).unwrap();
        let hash = files.hash(&path).unwrap();
        // The example of FIPS 180.
        assert_eq!(hash.starts_with("ba7816bf8f01cfea"), first == b"abc");
        std::fs::write(&path, "later").unwrap();
        assert!((0..2).all(|_| files.clone().unpacked_text(&path).unwrap().as_bytes() == first));
        assert_eq!(Files::default().text(&path).unwrap(), "later");
    }
}
