//! Links the unwinder statically where it would be a shared library of its own. Loading that library is a
//! tenth of the time that a small script takes.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is = |name: &str, value: &str| std::env::var(name).is_ok_and(|own| own == value);
    let is_native = std::env::var("HOST").is_ok_and(|host| is("TARGET", &host));
    if is_native
        && is("CARGO_CFG_TARGET_OS", "linux")
        && is("CARGO_CFG_TARGET_ENV", "gnu")
        && has_static_unwinder()
    {
        println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
    }
}

/// The linker's driver prints a full path only for a file that it has.
fn has_static_unwinder() -> bool {
    let lookup = std::process::Command::new("cc").arg("-print-file-name=libgcc_eh.a").output();
    lookup.is_ok_and(|output| output.stdout.starts_with(b"/"))
}
