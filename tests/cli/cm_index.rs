//! `ecgrid cm-index`.

use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::torsion::assert_same_through_a_coordinator;

fn pick(row: &Value) -> Value {
    json!([row["discriminant"], row["index"]])
}

#[test]
fn the_papers_examples_have_their_indices() {
    let sandbox = Sandbox::new();
    for (line, wanted) in [
        ("27a1", [-3, 6]),
        ("[-1,0] --field a^3-2", [-4, 4]),
        ("[-1,0] --field a^4+a^3+a^2+a+1", [-4, 16]),
        (
            "[1,0,0,-36/(j-1728),-1/(j-1728)] --field j^2+191025*j-121287375",
            [-15, 2],
        ),
        (
            "[a^2+a+1,1,a^3+a^2+3*a+1,-2*a^3+2*a^2-4*a+3,-2*a^3-4*a-1] --field a^4+3*a^2+1",
            [-20, 2],
        ),
    ] {
        let row = &sandbox.rows(&format!("cm-index {line}"))[0];
        assert_eq!(pick(row), json!(wanted), "{line}");
        let [w, abelian, h, degree] = [
            "units",
            "abelian_degree",
            "class_number",
            "extension_degree",
        ]
        .map(|key| row[key].as_i64().unwrap());
        assert_eq!(w * abelian, wanted[1] * h * degree);
        assert_eq!(row["assumes_grh"], false);
    }
}

#[test]
fn of_class_number_2_only_minus_15_has_index_2() {
    let rows = Sandbox::new().rows("cm-index --class-number 2 --family magma");
    assert_eq!(rows.len(), 29);
    let others: Vec<_> = rows
        .iter()
        .filter(|row| row["index"] != 1)
        .map(pick)
        .collect();
    assert_eq!(others, [json!([-15, 2])]);
}

#[test]
fn the_printed_twist_can_be_read_back_and_has_index_2() {
    let sandbox = Sandbox::new();
    let row = &sandbox.rows("cm-index --discriminant -20 --twist")[0];
    assert_eq!(
        (pick(row), &row["twist_prime"]),
        (json!([-20, 1]), &json!(3))
    );
    let curve = row["twist_ainvs"].to_string().replace(['"', ' '], "");
    let twist = &sandbox.rows(&format!(
        "cm-index {curve} --field {} --twist",
        row["twist_field"]
    ))[0];
    assert_eq!(pick(twist), json!([-20, 2]));
    assert_eq!(twist["no_twist"], "the index is not 1");
}

#[test]
fn in_a_file_a_curve_without_cm_gets_a_row() {
    let sandbox = Sandbox::new();
    sandbox.write("curves", "11a1\n49a1\n");
    let rows: Vec<_> = sandbox
        .rows("cm-index --input curves")
        .iter()
        .map(pick)
        .collect();
    assert_eq!(rows, [json!([null, null]), json!([-7, 2])]);
    assert!(sandbox.ok("cm-index --input curves").contains("no CM"));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    for (line, cause) in [
        ("11a1", "no complex multiplication"),
        ("[1,a] --field a^2+1", "no complex multiplication"),
        ("[0,0]", "singular"),
        ("[1,0] --field a^2-1", "reducible"),
        ("--discriminant -5", "no CM discriminant"),
        ("--discriminant -9999999", "over the limit"),
        ("--class-number 0", "at least 1"),
        ("--class-number 101", "not known"),
        ("--class-number 2 --field a^2+1", "cannot be used with"),
        ("--class-number 2 --discriminant -3", "cannot be used with"),
        ("27a1 --family pari", "--family"),
        ("", "required"),
    ] {
        let ended = sandbox.run(&format!("cm-index {line}")).expect(2, cause);
        assert_eq!(ended.stdout, "", "{line}");
    }
}

#[test]
fn jobs_run_through_a_coordinator() {
    let jobs = [
        "cm-index --class-number 1",
        "cm-index --conductors 26-36 --field a^2-2",
    ];
    assert_same_through_a_coordinator(&Sandbox::new(), &jobs);
}
