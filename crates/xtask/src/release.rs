//! Turns Trunk's output into a release, and builds the npm package.

use std::fs;

use crate::WASM;
use crate::files::{files_in, fingerprint};
use crate::shell::{self, Result, Shell};

/// It is added here, and not in index.html, because `trunk serve` reloads the page with an inline script.
const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; manifest-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'";

/// Adds the content security policy and the offline worker to dist/.
pub fn finish_site(shell: &Shell) -> Result {
    let dist = shell.root.join("dist");
    let (files, release) = (files_in(&dist)?, fingerprint(&dist, POLICY)?);

    let (page, placeholder) = (fs::read_to_string(dist.join("index.html"))?, "<!-- release -->");
    if !page.contains(placeholder) {
        return Err(format!("index.html lacks {placeholder}").into());
    }
    let tags = format!(
        "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\" />\n    <meta name=\"release\" content=\"{release}\" />"
    );
    fs::write(dist.join("index.html"), page.replace(placeholder, &tags))?;
    let worker = fs::read_to_string(shell.root.join("web/static/worker.js"))?;
    Ok(fs::write(dist.join("worker.js"), worker.replace("@RELEASE@", &release).replace("@FILES@", &files.join(" ")))?)
}

/// Writes the package to target/npm/package, and its tarball beside that.
pub fn npm_package(shell: &Shell) -> Result {
    shell.run(&format!("cargo build --release --package septet-js --target {WASM}"))?;
    let package = shell.root.join("target/npm/package");
    fs::create_dir_all(&package)?;
    let wasm = shell.target_folder().join(WASM).join("release/septet_js.wasm");
    shell::run(
        shell.command("wasm-bindgen --target web --remove-name-section --out-dir target/npm/package").arg(wasm),
    )?;
    let own = fs::read_dir(shell.root.join("crates/septet-js/package"))?.flatten().map(|entry| entry.path());
    for file in own.chain(["LICENSE-MIT", "LICENSE-APACHE"].map(|licence| shell.root.join(licence))) {
        fs::copy(&file, package.join(file.file_name().unwrap_or_default()))?;
    }
    shell::run(shell.command("npm pack --silent --pack-destination ..").current_dir(package))
}
