//! [`hopau::page`] for the worker, which supplies the functions of its host.

#![cfg(target_family = "wasm")]

use std::cell::RefCell;

use hopau::page::{Host, Page};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    fn request() -> String;
    fn answer(answer: &str);
    fn now() -> f64;
    fn tell(news: &str);
    #[wasm_bindgen(js_name = isStopped)]
    fn is_stopped() -> bool;
    fn panicked(message: &str);
}

thread_local! {
    static PAGE: RefCell<Page> = RefCell::new(Page::new(Host { now, tell, is_stopped }));
}

/// A panic and a want of memory both end in a trap. This tells them apart.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
}

/// Answers the host's request. It takes no strings itself, so that the worker can call it with no
/// JavaScript in between, which is what lets `is_stopped` suspend it.
#[wasm_bindgen]
pub fn serve() {
    answer(&PAGE.with_borrow_mut(|page| page.answer(&request())));
}
