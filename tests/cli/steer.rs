//! `status`, `pause`, `resume`, `cancel` and `retry`, the limits on an item, and how workers stop.

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::support::{ENDLESS_JOB, LONG_JOB, Sandbox, assert_same, until};

const ADMIN: &str = "--access s/access.json";
const WORKER: &str = "worker --access s/worker-access.json --jobs 1";

fn counts(job: &Value) -> Value {
    json!([
        job["state"],
        job["done"],
        job["running"],
        job["failed"],
        job["remaining"]
    ])
}

#[test]
fn a_paused_job_stays_paused_across_a_restart_and_lets_another_pass() {
    let sandbox = Sandbox::new();
    let coordinator = sandbox.coordinator("s");
    let first = sandbox.ok(&format!("submit {ADMIN} {LONG_JOB}"));
    sandbox
        .run(&format!("pause {ADMIN}"))
        .expect(0, "is paused");
    drop(coordinator);
    assert_eq!(sandbox.status("s")["jobs"][0]["state"], "paused");

    let _coordinator = sandbox.coordinator("s");
    sandbox
        .run(&format!("submit {ADMIN} {LONG_JOB}"))
        .expect(0, "paused");
    let _worker = sandbox.start(WORKER);
    let second = sandbox.ok(&format!("submit {ADMIN} growth 11a1 --degree 2"));
    sandbox.ok(&format!("wait --store s {second}"));
    let jobs = &sandbox.status("s")["jobs"];
    assert_eq!(counts(&jobs[0]), json!(["paused", 0, 0, 0, 3907]));
    assert_eq!(counts(&jobs[1]), json!(["complete", 1, 0, 0, 0]));

    sandbox.run("resume --store s").expect(2, "several jobs");
    sandbox.ok(&format!("resume --store s {first}"));
    let watch = sandbox.run(&format!(
        "status {ADMIN} --watch --interval 50ms --format json"
    ));
    let shown = watch.expect(0, "").rows();
    assert_eq!(shown.last().unwrap()["jobs"][0]["state"], "complete");
    let busy = shown.iter().find(|status| {
        let (job, worker) = (&status["jobs"][0], &status["workers"][0]);
        [
            &job["running"],
            &job["rate"],
            &job["seconds_left"],
            &worker["rate"],
        ]
        .iter()
        .all(|figure| figure.as_f64() > Some(0.0))
    });
    let busy = &busy.expect("no status shows the job at work")["jobs"][0];
    let parts = ["done", "running", "failed", "remaining"].map(|key| busy[key].as_u64().unwrap());
    assert_eq!(parts.iter().sum::<u64>(), 3907);
    assert_same(
        &sandbox.ok(&format!("export {ADMIN} {first}")),
        &sandbox.ok(LONG_JOB),
    );
}

#[test]
fn cancelling_frees_the_workers_at_once_and_submitting_again_undoes_it() {
    let sandbox = Sandbox::new();
    let _coordinator = sandbox.coordinator("s");
    sandbox.ok(&format!("submit {ADMIN} {ENDLESS_JOB}"));
    let (worker, wait) = (
        sandbox.start(WORKER),
        sandbox.start(&format!("wait {ADMIN}")),
    );
    worker.children();
    sandbox
        .run(&format!("cancel {ADMIN}"))
        .expect(0, "is cancelled");
    wait.finish().expect(1, "cancelled");
    until("the computation is dropped", || {
        worker.children_now().is_empty()
    });
    assert_eq!(
        counts(&sandbox.status("s")["jobs"][0]),
        json!(["cancelled", 0, 0, 0, 1])
    );

    sandbox.ok(&format!("submit {ADMIN} {ENDLESS_JOB}"));
    sandbox.await_status("s", |status| status["jobs"][0]["running"] == 1);
}

#[test]
fn an_item_over_its_time_is_set_aside_and_is_alone_retried_with_a_higher_limit() {
    let sandbox = Sandbox::new();
    let _coordinator = sandbox.coordinator("s");
    let _worker = sandbox.start(WORKER);
    let job = ENDLESS_JOB.replace("--max-degree 48", "--degree 2 37a1") + " 43a1";
    let mut timings = Vec::new();
    for (command, limit, job) in [("submit", 100, &*job), ("retry", 200, "")] {
        sandbox.ok(&format!("{command} {ADMIN} --item-time {limit}ms {job}"));
        sandbox
            .run(&format!("wait {ADMIN}"))
            .expect(1, "2 of 3 done, 1 failed");
        let job = &sandbox.status("s")["jobs"][0];
        let reason = format!("it ran over the time limit of {limit}ms; raise --item-time");
        let stored = job["failures"][0]["reason"].as_str().unwrap();
        assert!(stored.starts_with(&reason), "{stored}");
        let slowest = job["slowest"].as_array().unwrap().iter().cloned();
        let is_done = |slow: &Value| slow["item"] == "37a1" || slow["item"] == "43a1";
        timings.push(Vec::from_iter(slowest.filter(is_done)));
    }
    // The other two keep their timings, so they were not computed again.
    assert_eq!((timings[0].len(), &timings[0]), (2, &timings[1]));
}

#[test]
fn a_run_on_one_machine_has_a_memory_limit_and_is_retried_on_its_store() {
    let sandbox = Sandbox::new();
    let job = "growth 27a1 --max-degree 48 --store s";
    sandbox
        .run(&format!("{job} --item-memory 2MiB"))
        .expect(1, "memory limit of 2.0 MiB");
    sandbox.run(job).expect(1, "memory limit of 2.0 MiB");
    sandbox
        .run("retry --store s --item-memory 1GiB")
        .expect(0, "is complete");
    assert_eq!(
        counts(&sandbox.status("s")["jobs"][0]),
        json!(["complete", 1, 0, 0, 0])
    );
    assert!(sandbox.ok(job).starts_with("27a1"));

    for limit in ["--item-time 0", "--item-time soon", "--item-memory 4096"] {
        sandbox
            .run(&format!("{job} {limit}"))
            .expect(2, "expected a");
    }
    sandbox
        .run("cancel --store absent")
        .expect(2, "not an ecgrid store");
    assert!(!sandbox.path("absent").exists());
}

#[test]
fn a_worker_hands_back_its_lease_on_sigterm_and_before_its_wall_time() {
    let sandbox = Sandbox::new();
    let _coordinator = sandbox.coordinator_with("--store s --lease-seconds 3600");
    sandbox.ok(&format!("submit {ADMIN} {ENDLESS_JOB}"));
    let worker = sandbox.start(WORKER);
    worker.children();
    worker.signal(Signal::TERM);
    worker.finish().expect(0, "handed back 1 leases");
    for _ in 0..3 {
        sandbox
            .run(&format!("{WORKER} --wall-time 400ms"))
            .expect(0, "wall time is nearly over");
    }
    let status = sandbox.status("s");
    assert_eq!(
        counts(&status["jobs"][0]),
        json!(["unfinished", 0, 0, 0, 1])
    );
    assert_eq!(status["workers"], json!([]));
}

#[test]
fn a_lost_worker_is_shown_and_is_not_held_against_its_item() {
    let sandbox = Sandbox::new();
    let _coordinator = sandbox.coordinator("s");
    sandbox.ok(&format!("submit {ADMIN} {ENDLESS_JOB}"));
    for number in 0..4 {
        let worker = sandbox.start(&format!("{WORKER} --name w{number}"));
        worker.children();
    }
    let status = sandbox.await_status("s", |status| {
        status["workers"][3]["lost"] == true && status["jobs"][0]["running"] == 0
    });
    assert_eq!(
        counts(&status["jobs"][0]),
        json!(["unfinished", 0, 0, 0, 1])
    );
    let host = rustix::system::uname()
        .nodename()
        .to_string_lossy()
        .into_owned();
    let text = sandbox.ok("status --store s");
    assert!(
        text.contains(&format!("worker {host} (w3): 1 core, 0 items, lost")),
        "{text}"
    );
}

#[test]
fn a_worker_can_exit_when_there_is_no_work_or_no_coordinator() {
    let sandbox = Sandbox::new();
    let coordinator = sandbox.coordinator("s");
    sandbox.ok(&format!(
        "submit {ADMIN} growth --conductors 11-50 --degree 2"
    ));
    let line = format!("{WORKER} --exit-when-idle 1s --patience 1500ms");
    sandbox.run(&line).expect(0, "there is no work");
    assert_eq!(sandbox.status("s")["jobs"][0]["state"], "complete");
    drop(coordinator);
    sandbox.run(&line).expect(1, "gave up waiting");
}
