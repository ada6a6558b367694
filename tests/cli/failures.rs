//! An item that fails is visible everywhere, and its job never looks complete.

use serde_json::Value;

use crate::support::Sandbox;

/// Canonical polynomials need the factors of its discriminant, which has 450 digits.
fn hard_curve() -> String {
    let digits = |seed: u64| -> String {
        let states = std::iter::successors(Some(seed), |state| Some(state * 48271 % 0x7fff_ffff));
        states
            .take(150)
            .map(|state| char::from(b'1' + (state % 9) as u8))
            .collect()
    };
    format!("[{},{}]", digits(1), digits(2))
}

#[test]
fn a_failed_item_is_shown_and_the_rest_are_computed() {
    let sandbox = Sandbox::new();
    let job = format!(
        "growth 11a1 {} 11a2 --degree 3 --format jsonl",
        hard_curve()
    );
    let ended = sandbox
        .run(&format!("{job} --store s"))
        .expect(1, "2 of 3 done, 1 failed");
    let rows = ended.rows();
    assert_eq!(
        [&rows[0], &rows[2]],
        Vec::from_iter(&sandbox.rows("growth 11a1 11a2 --degree 3"))[..]
    );
    assert_eq!(rows[1]["growth"], Value::Null);
    let reason = rows[1]["error"].as_str().unwrap();

    let status = sandbox.ok("status --store s");
    assert!(
        status.contains("failed: 2 of 3 done") && status.contains(reason),
        "{status}"
    );
    assert_eq!(
        sandbox
            .run("export --store s --format jsonl")
            .expect(1, reason)
            .stdout,
        ended.stdout
    );
    assert_eq!(
        sandbox
            .run(&format!("{job} --store s"))
            .expect(1, reason)
            .stdout,
        ended.stdout
    );
    assert!(
        sandbox
            .run("export --store s")
            .expect(1, "incomplete")
            .stdout
            .contains("FAILED")
    );
    assert!(
        sandbox
            .run("report --store s")
            .expect(1, "1 failed")
            .stdout
            .starts_with("INCOMPLETE")
    );
    sandbox.run("wait --store s").expect(1, "1 failed");

    // Without polynomials nothing is factored.
    assert_eq!(
        sandbox
            .run(&format!("{job} --fields none"))
            .expect(0, "")
            .rows()[1]["conductor"],
        Value::Null
    );
}
