//! `cargo xtask`: every task installs what it lacks, and is quick the second time.

mod setup;
mod shell;
mod system;
mod wasm_target;

use std::process::ExitCode;

use shell::{Result, Shell};

const USAGE: &str = "\
cargo xtask serve [TRUNK FLAGS]   build the page, serve it, and rebuild on changes
cargo xtask test                  run all tests: native, wasm and end to end
cargo xtask lint                  run the formatters' checks and the linters
cargo xtask dist                  write the static site to dist/
cargo xtask target                install the wasm32 target, and nothing else";

const WASM: &str = "wasm32-unknown-unknown";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = Shell::new().and_then(|mut shell| match arguments.split_first() {
        Some((task, flags)) if task == "serve" => serve(&mut shell, flags),
        Some((task, [])) if task == "test" => test(&mut shell),
        Some((task, [])) if task == "lint" => lint(&mut shell),
        Some((task, [])) if task == "dist" => dist(&mut shell),
        Some((task, [])) if task == "target" => wasm_target::require(&mut shell),
        _ => Err(format!("usage:\n{USAGE}").into()),
    });
    result.map_or_else(
        |error| {
            eprintln!("xtask: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn serve(shell: &mut Shell, flags: &[String]) -> Result {
    setup::page_tools(shell)?;
    // Its own folder, so that serving never replaces a built site with a debug one.
    shell::run(shell.command("trunk serve --dist target/serve").args(flags))
}

fn dist(shell: &mut Shell) -> Result {
    setup::page_tools(shell)?;
    setup::wasm_opt(shell)?;
    shell.run("trunk build --release")
}

fn test(shell: &mut Shell) -> Result {
    system::require(shell, system::FOR_TESTS)?;
    setup::npm_packages(shell)?;
    dist(shell)?;
    shell.run("cargo test --workspace --exclude septet-web --no-fail-fast")?;
    setup::webdriver(shell)?;
    shell.run(&format!("cargo test --package septet-web --target {WASM}"))?;
    shell.run("npm test")
}

fn lint(shell: &mut Shell) -> Result {
    wasm_target::require(shell)?;
    setup::npm_packages(shell)?;
    shell.run("cargo fmt --all --check")?;
    shell.run("cargo clippy --workspace --exclude septet-web --all-targets -- -D warnings")?;
    shell.run(&format!("cargo clippy --package septet-web --target {WASM} --all-targets -- -D warnings"))?;
    shell.run("npm run lint")
}
