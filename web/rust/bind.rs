//! `bind MODULE FOLDER` does what the program `wasm-bindgen` would. Built here, it always has the
//! version that the module was compiled with, and it builds in a fraction of the time.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bind MODULE FOLDER".into());
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name("module")
        .bundler(true)?
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
