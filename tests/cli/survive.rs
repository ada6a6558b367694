//! Restarts, full disks and damage, one at a time. `faults` has them all at once.

use std::fs;

use rustix::process::Signal;

use crate::hosts::{on_private_machine, tool};
use crate::support::{LONG_JOB, Sandbox, assert_same, entries, until};

const ADMIN: &str = "--access s/access.json";
const WORKER: &str = "worker --access s/worker-access.json --jobs 1";
const SHORT_JOB: &str = "growth --conductors 11-300 --max-degree 4";

/// Takes all the room of a file system, until the file is removed.
pub fn fill(ballast: &std::path::Path) {
    let mut file = fs::File::options()
        .append(true)
        .create(true)
        .open(ballast)
        .unwrap();
    let error = std::io::copy(&mut std::io::repeat(1), &mut file).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::StorageFull);
}

#[test]
fn a_result_finished_during_an_outage_is_delivered_and_not_computed_again() {
    let sandbox = Sandbox::new();
    let coordinator = sandbox.coordinator("s");
    sandbox.ok(&format!("submit {ADMIN} growth 27a1 --max-degree 48"));
    let worker = sandbox.start(WORKER);
    let compute = worker.children()[0];
    coordinator.signal(Signal::STOP);
    assert!(sandbox.segments("s").is_empty());
    drop(coordinator);
    until("the item is finished", || {
        let tasks = entries(format!("/proc/{}/task", compute.as_raw_nonzero()).as_ref());
        let asleep = |task: &std::path::PathBuf| {
            fs::read_to_string(task.join("status"))
                .unwrap()
                .contains("S (sleeping)")
        };
        (0..20).all(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            tasks.iter().all(asleep)
        })
    });

    // A cancelled job leases nothing, so the result can only be the one that the worker kept.
    sandbox.ok("cancel --store s");
    let _coordinator = sandbox.coordinator("s");
    sandbox.await_status("s", |status| status["jobs"][0]["state"] == "complete");
}

#[test]
fn a_full_disk_stops_a_run_and_the_same_command_resumes_it() {
    on_private_machine("a full disk under a run on one machine", |sandbox| {
        fs::create_dir(sandbox.path("disk")).unwrap();
        tool(sandbox, "mount -t tmpfs -o size=8m none disk");
        let job = format!("{LONG_JOB} --jobs 1 --store disk/s");
        let run = sandbox.start(&job);
        sandbox.await_segments("disk/s", 2);
        while run.is_alive() {
            fill(&sandbox.path("disk/ballast"));
        }
        let printed = run.finish().expect(1, "No space left").stdout;
        fill(&sandbox.path("disk/ballast"));
        sandbox.run(&job).expect(1, "No space left");
        fs::remove_file(sandbox.path("disk/ballast")).unwrap();
        let wanted = sandbox.ok(LONG_JOB);
        assert!(wanted.starts_with(&printed) && printed.len() < wanted.len());
        assert_same(&sandbox.run(&job).expect(0, "carrying on").stdout, &wanted);
    });
}

#[test]
fn submitting_a_job_again_mends_its_input_and_manifest() {
    let sandbox = Sandbox::new();
    let coordinator = sandbox.coordinator("s");
    let id = sandbox.ok(&format!("submit {ADMIN} {SHORT_JOB}"));
    let file = |name: &str| sandbox.path(&format!("s/jobs/{}/{name}", id.trim()));
    let mut input = fs::read(file("input")).unwrap();
    input[20] ^= 1;
    fs::write(file("input"), input).unwrap();

    let _worker = sandbox.start(WORKER);
    sandbox
        .run(&format!("wait {ADMIN}"))
        .expect(1, "its input is damaged");
    let status = sandbox.ok("status --store s");
    assert!(
        status.contains("stalled") && status.contains("input is damaged"),
        "{status}"
    );
    let kept = sandbox
        .segments("s")
        .into_iter()
        .map(|path| (fs::read(&path).unwrap(), path));
    let kept: Vec<_> = kept.collect();
    assert!(kept.len() > 2);
    sandbox.ok(&format!("submit {ADMIN} {SHORT_JOB}"));
    sandbox.ok(&format!("wait {ADMIN}"));

    drop(coordinator);
    fs::write(file("manifest"), "torn").unwrap();
    let _coordinator = sandbox.coordinator("s");
    sandbox
        .run(&format!("export {ADMIN}"))
        .expect(1, "manifest is damaged");
    sandbox
        .run("export --store s")
        .expect(1, "manifest is damaged");
    sandbox.ok(&format!("submit {ADMIN} {SHORT_JOB}"));
    assert_same(
        &sandbox.ok(&format!("export {ADMIN}")),
        &sandbox.ok(SHORT_JOB),
    );
    assert!(
        kept.iter()
            .all(|(bytes, path)| fs::read(path).unwrap() == *bytes)
    );
}

#[test]
fn a_job_with_a_damaged_control_waits_to_be_resumed() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{SHORT_JOB} --store s --item-time 2h"));
    fs::remove_file(&sandbox.segments("s")[0]).unwrap();
    fs::write(entries(&sandbox.path("s/jobs"))[0].join("control"), "torn").unwrap();
    let _coordinator = sandbox.coordinator("s");
    let status = sandbox.ok("status --store s");
    assert!(
        status.contains("paused:") && status.contains("control is damaged"),
        "{status}"
    );
    sandbox.ok("resume --store s");
    let _worker = sandbox.start(WORKER);
    sandbox.ok("wait --store s");
    assert!(!sandbox.ok("status --store s").contains("damaged"));
}

#[test]
fn a_copy_made_during_a_run_is_a_store_that_resumes() {
    let sandbox = Sandbox::new();
    let run = sandbox.start(&format!("{LONG_JOB} --jobs 1 --store s"));
    sandbox.await_segments("s", 5);
    fs::create_dir(sandbox.path("copy")).unwrap();
    tool(&sandbox, "cp -r s/ecgrid-store s/jobs copy");
    let resumed = sandbox.run(&format!("{LONG_JOB} --store copy"));
    assert_same(
        &resumed.expect(0, "").stdout,
        &run.finish().expect(0, "").stdout,
    );
}
