//! Puts the page's wasm into dist/ as a main file and parts that load on demand, which Trunk cannot do.

use std::fs;
use std::path::Path;

use crate::WASM;
use crate::files::{files_in, fingerprint};
use crate::shell::{self, Result, Shell};

/// The flags that leave the wasm smallest once it is compressed.
const WASM_OPT: &str = "wasm-opt -Oz --enable-bulk-memory --enable-nontrapping-float-to-int --low-memory-unused \
    --zero-filled-memory --skip-pass=merge-similar-functions --one-caller-inline-max-function-size=40 \
    --reorder-functions-by-name --strip-debug --strip-producers";

/// It follows a build by Trunk with the `split` feature.
pub fn replace_code(shell: &Shell) -> Result {
    let code = shell.root.join("target/split");
    if code.exists() {
        fs::remove_dir_all(&code)?;
    }
    cut(shell, &code)?;
    for file in files_in(&code)?.iter().filter(|file| file.ends_with(".wasm")) {
        shell::run(shell.command(WASM_OPT).args([file, "--output", file]).current_dir(&code))?;
    }
    install(&code, &shell.root.join("dist"))
}

fn cut(shell: &Shell, code: &Path) -> Result {
    let (whole, main) = (shell.target_folder().join(WASM).join("site/septet-page.wasm"), code.join("main.wasm"));
    shell::run(shell.command("cargo run --quiet --package xtask-split --").arg(whole).arg(code))?;
    // The parts import the table and the stack pointer, which wasm-bindgen would otherwise hide.
    let mut bind = shell.command("wasm-bindgen --target web --no-typescript --keep-lld-exports --out-dir");
    shell::run(bind.arg(code).arg(&main))?;
    Ok(fs::remove_file(main)?)
}

/// A part fits only the main file that it was cut from, so they share a folder that is named by all they contain.
fn install(code: &Path, dist: &Path) -> Result {
    let folder = format!("code-{}", fingerprint(code, "")?);
    fs::create_dir(dist.join(&folder))?;
    for file in files_in(code)? {
        fs::copy(code.join(&file), dist.join(&folder).join(&file))?;
    }

    let built = files_in(dist)?;
    let stem = built.iter().filter(|file| !file.contains('/')).find_map(|file| file.strip_suffix("_bg.wasm"));
    let stem = stem.ok_or("Trunk left no wasm in dist/")?;
    for ending in [".js", "_bg.wasm"] {
        fs::remove_file(dist.join(format!("{stem}{ending}")))?;
    }
    let page = fs::read_to_string(dist.join("index.html"))?.replace(stem, &format!("{folder}/main"));
    let preload = format!("<link rel=\"modulepreload\" href=\"./{folder}/parts.js\" /></head>");
    Ok(fs::write(dist.join("index.html"), page.replace("</head>", &preload))?)
}
