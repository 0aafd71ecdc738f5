//! `xtask-split WASM FOLDER` writes `main.wasm`, the parts, and `parts.js`, which loads them.
//!
//! It is a crate of its own so that xtask has no dependencies to build before it can start.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use wasm_split_cli_support::{Options, transform};

/// It takes the place of the library's loader, which keeps the cause of a failure to itself and needs a host that
/// knows wasm's media type.
const LOADER: &str = include_str!("../../../web/static/parts.js");

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [wasm, folder] = &arguments[..] else { return Err("usage: xtask-split WASM FOLDER".into()) };
    let (wasm, main) = (fs::read(wasm)?, folder.join("main.wasm"));
    let mut options = Options::new(&wasm);
    (options.output_dir, options.main_out_path, options.link_name) = (folder, &main, "./parts.js");
    let files_by_part = BTreeMap::from_iter(transform(options)?.prefetch_map);

    let mut script = format!("{LOADER}\n");
    for (part, files) in files_by_part {
        writeln!(script, "export const __wasm_split_load_{part} = loader({files:?});")?;
    }
    Ok(fs::write(folder.join("parts.js"), script)?)
}
