//! Stores made by earlier versions stay readable and resumable. The fixtures are never made again.

use std::path::Path;

use serde_json::json;

use crate::support::{Sandbox, assert_same, snapshot};

/// The command that made `fixtures/store-format-1`. The last result and the ledger were then
/// removed.
const JOB: &str =
    "growth 11a1 14a4 [0,1/64] [0,1000000000000000000000000] 26b2 37a1 --max-degree 16";

#[test]
fn a_store_of_format_1_is_read_and_resumed() {
    let sandbox = Sandbox::new();
    for (name, bytes) in
        snapshot(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/store-format-1"))
    {
        sandbox.write(&format!("s/{}", name.display()), bytes);
    }
    let fresh = sandbox.ok(&format!("{JOB} --format jsonl"));
    let stored = sandbox
        .run("export --store s --format jsonl")
        .expect(1, "3 of 6 done, 3 not computed");
    assert_eq!(
        stored.rows()[0]["growth"][0],
        json!({"degree": 3, "torsion": [10], "field": [1, 1, -1, 1]})
    );
    assert!(stored.rows().len() == 3 && fresh.starts_with(&stored.stdout));
    assert_same(
        &sandbox
            .run(&format!("{JOB} --format jsonl --store s"))
            .expect(0, "from 3 of 6")
            .stdout,
        &fresh,
    );
}
