//! Coverage-guided fuzzing with libFuzzer, on a stable compiler. The code has no `unsafe`, so no sanitizer is needed.

use std::fs;

use crate::shell::{self, Result, Shell};

const INSTRUMENT: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

pub fn run(shell: &Shell, target: &str, seconds: &str) -> Result {
    let work = shell.root.join("target/fuzz");
    let corpus = work.join(format!("{target}-corpus"));
    fs::create_dir_all(&corpus)?;
    // Naming the host keeps the instrumentation out of build scripts.
    let host = shell.output("rustc --print host-tuple").ok_or("rustc does not run")?;
    let cargo = |binary: &str| {
        let mut cargo =
            shell.command(&format!("cargo run --manifest-path fuzz/Cargo.toml --bin {binary} --target-dir"));
        cargo.arg(&work);
        cargo
    };
    shell::run(cargo("seed").arg("--").arg(&corpus).arg(target))?;
    let limits = [
        format!("-max_total_time={seconds}"),
        "-max_len=1500".into(),
        "-timeout=10".into(),
        "-print_final_stats=1".into(),
    ];
    let mut fuzzer = cargo(target);
    fuzzer.env("RUSTFLAGS", INSTRUMENT).args(["--release", "--target", &host, "--"]).arg(&corpus);
    shell::run(fuzzer.args(limits).arg(format!("-artifact_prefix={}/", work.display())))
}
