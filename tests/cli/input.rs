//! Where curves come from. The parsers have their own tests, beside them.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{Ended, Sandbox, assert_same, snapshot};

fn column(sandbox: &Sandbox, arguments: &str, key: &str) -> Vec<Value> {
    let rows = sandbox.rows(&format!("growth {arguments} --degree 1 --fields none"));
    rows.iter().map(|row| row[key].clone()).collect()
}

/// What gp prints for `script`, which must not fail.
pub fn gp(script: &str) -> String {
    let mut child = Command::new("gp")
        .args(["-q", "-f", "-D", "parisizemax=1G", "-D", "debugmem=0"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("gp is installed by make test");
    child
        .stdin
        .take()
        .unwrap()
        .write_all(script.as_bytes())
        .unwrap();
    let ended = Ended::from(child.wait_with_output().unwrap());
    ended.stdout + &ended.stderr
}

#[test]
fn every_format_and_several_files_make_the_same_job() {
    let sandbox = Sandbox::new();
    let wanted = sandbox.ok("growth 11a1 11.a3 37a --max-degree 4 --store s");
    for (name, bytes) in
        snapshot(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/curves"))
    {
        sandbox.write("file", bytes);
        // The store would refuse another job.
        let ended = sandbox
            .run("growth --input file --max-degree 4 --store s")
            .expect(0, "");
        assert!(
            ended.stdout == wanted && !ended.stderr.contains("file"),
            "{name:?}: {}",
            ended.stderr
        );
    }
    sandbox.write("one", "11a3");
    sandbox.write("two", "37.a1");
    for arguments in ["11a1 --input one two", "--input one --input two 11a1"] {
        assert_same(
            &sandbox.ok(&format!("growth {arguments} --max-degree 4")),
            &wanted,
        );
    }
    for format in ["jsonl", "csv", "ecdata", "lmfdb"] {
        sandbox.write(
            "own",
            sandbox.ok(&format!("export --store s --format {format}")),
        );
        assert_same(&sandbox.ok("growth --input own --max-degree 4"), &wanted);
    }
}

#[test]
fn lmfdb_labels_follow_their_definition_as_gp_computes_it() {
    let sandbox = Sandbox::new();
    // 100800 has hundreds of classes, so letters beyond z.
    for (first, last) in [(11, 300), (100_800, 100_800)] {
        let script = format!(
            r#"letters(n) = concat(apply(d -> Strchr(97 + d), if(n, digits(n, 26), [0])));
            {{for(N = {first}, {last},
              my(all = ellsearch(N), an = apply(c -> ellan(ellinit(c[2]), 200), all));
              my(classes = vecsort(an, lex, 8));
              for(i = 1, #all,
                my(before = [j | j <- [1..#all], an[j] == an[i] && lex(all[j][2], all[i][2]) < 0]);
                print(N, ".", letters(vecsearch(classes, an[i], lex) - 1), #before + 1)))}}"#
        );
        let wanted = gp(&script);
        let range = format!("--conductors {first}-{last}");
        assert_eq!(
            column(&sandbox, &range, "lmfdb_label"),
            wanted.lines().collect::<Vec<_>>()
        );
        sandbox.write("list", wanted);
        assert_eq!(
            column(&sandbox, "--input list", "label"),
            column(&sandbox, &range, "label")
        );
    }
}

#[test]
fn a_range_is_narrowed() {
    let sandbox = Sandbox::new();
    let labels = |options: &str| column(&sandbox, &format!("--conductors {options}"), "label");
    assert_eq!(
        labels("11-17 --one-per-class"),
        ["11a1", "14a1", "15a1", "17a1"]
    );
    assert_eq!(labels("11-20 --torsion 2x4"), ["15a1", "15a3"]);
    assert_eq!(
        labels("11-27 --torsion trivial --one-per-class"),
        ["11a2", "19a2", "26a2", "26b2", "27a2"]
    );
    assert_eq!(
        labels("11-130 --cm --one-per-class"),
        ["27a1", "32a1", "36a1", "49a1", "64a1", "108a1", "121b1"]
    );
    for (conductor, curves) in [
        (27, 4),
        (32, 4),
        (36, 4),
        (49, 4),
        (256, 8),
        (361, 2),
        (1849, 2),
        (4489, 2),
        (26569, 2),
    ] {
        assert_eq!(
            labels(&format!("{conductor} --cm")).len(),
            curves,
            "{conductor}"
        );
    }
    sandbox
        .run("growth --conductors 11-20 --cm")
        .expect(2, "no curve has its conductor in 11-20 --cm");
    sandbox.run("growth 11a1 --cm").expect(2, "--conductors");
}

#[test]
fn a_label_beyond_the_database_is_checked_by_its_conductor() {
    let sandbox = Sandbox::new();
    sandbox.write("big", "19047851.a1 [0,0,1,-79,342]\n");
    let ended = sandbox
        .run("growth --input big --degree 1 --format jsonl")
        .expect(0, "only by their conductor");
    let row = &ended.rows()[0];
    assert_eq!(
        json!([row["label"], row["lmfdb_label"], row["conductor"]]),
        json!(["19047851.a1", "19047851.a1", 19_047_851])
    );
    sandbox.write("big", "19047851.a1 [0,0,1,-1,0]\n");
    sandbox.run("growth --input big").expect(
        2,
        "big:1: the label 19047851.a1 contradicts the coefficients, whose conductor is 37",
    );
}

#[test]
fn a_users_text_reaches_no_output() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "sheet",
        "# marker\nlabel,ainvs,note\n=marker(),\"[1,1]\",<marker>\n",
    );
    for format in ["table", "jsonl", "csv", "gp", "sage", "magma", "dot"] {
        let ended = sandbox.run(&format!(
            "growth --input sheet --degree 3 --store s --format {format}"
        ));
        assert!(
            !ended.expect(0, "is left out").stdout.contains("marker"),
            "{format}"
        );
    }
}
