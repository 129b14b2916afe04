//! What is kept for one egui context, and the hooks by which it follows the passes.

use std::collections::HashMap;
use std::sync::Arc;

use alight::Alight;
use egui::{Context, FullOutput, Plugin, RawInput, Ui, ViewportId};
use parking_lot::Mutex;

use crate::viewport::Viewport;
use crate::viewport_images::Pass;

/// The viewports of a context and their loader. Clones are the same.
#[derive(Clone, Default)]
pub(crate) struct Viewports(Arc<Mutex<State>>);

/// What the plugin knows about one context.
#[derive(Default)]
struct State {
    alight: Option<Alight>,
    viewports: HashMap<ViewportId, Arc<Viewport>>,
    /// Innermost last.
    running_passes: Vec<ViewportId>,
}

/// egui locks a plugin while it calls it, and the callbacks that run then may come back to us.
/// So the plugin that is called is not the one that is looked up.
struct Anchor(Viewports);

impl Plugin for Anchor {
    fn debug_name(&self) -> &'static str {
        "alight state"
    }
}

impl Viewports {
    pub(crate) fn of(ctx: &Context) -> Self {
        loop {
            if let Some(viewports) = ctx.with_plugin(|anchor: &mut Anchor| anchor.0.clone()) {
                return viewports;
            }
            let viewports = Self::default();
            ctx.add_plugin(viewports.clone());
            ctx.add_plugin(Anchor(viewports));
        }
    }

    pub(crate) fn loader(&self) -> Option<Alight> {
        self.0.lock().alight.clone()
    }

    pub(crate) fn replace_loader(&self, alight: Alight) -> Option<Alight> {
        self.all().iter().for_each(|viewport| viewport.forget(None));
        self.0.lock().alight.replace(alight)
    }

    pub(crate) fn current(&self, ctx: &Context) -> Arc<Viewport> {
        let id = ctx.viewport_id();
        self.0.lock().viewports.entry(id).or_insert_with(|| Arc::new(Viewport::new(id))).clone()
    }

    pub(crate) fn all(&self) -> Vec<Arc<Viewport>> {
        self.0.lock().viewports.values().cloned().collect()
    }

    /// Slots hold the context in order to wake it, so it is not freed until they are.
    pub(crate) fn end(&self) {
        let _ended = std::mem::take(&mut *self.0.lock());
    }

    /// Wayland never says that a window is hidden. That egui runs no pass for it is the only sign.
    pub(crate) fn stop_hidden(&self, ctx: &Context) {
        let current = self.current(ctx);
        if !current.is_in_pass() {
            current.host().stop();
        }
        self.follow(ctx, &current);
    }

    /// Applies what the integration says about all windows. Only its own pass starts one.
    fn follow(&self, ctx: &Context, current: &Viewport) {
        for viewport in self.all() {
            let id = viewport.id();
            match ctx.input(|input| input.raw.viewports.get(&id).map(|info| info.visible())) {
                Some(Some(false)) => viewport.host().stop(),
                _ if id == current.id() && current.is_in_pass() => viewport.host().start(),
                None if id != current.id() && id != ViewportId::ROOT => {
                    self.0.lock().viewports.remove(&id);
                }
                _ => {}
            }
        }
    }
}

impl Plugin for Viewports {
    fn debug_name(&self) -> &'static str {
        "alight"
    }

    fn on_begin_pass(&mut self, ui: &mut Ui) {
        let current = self.current(ui);
        current.begin_pass();
        self.follow(ui, &current);
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        self.current(ui).end_pass(ui, Pass::Running);
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        self.0.lock().running_passes.push(input.viewport_id);
        if input.viewport_id == ViewportId::ROOT {
            self.current(ctx).begin_pass();
        }
    }

    /// An integration that calls `begin_pass` and `end_pass` itself skips the two hooks for passes.
    /// Outside a pass, egui speaks only of its main window.
    fn output_hook(&mut self, ctx: &Context, _: &mut FullOutput) {
        let ended = self.0.lock().running_passes.pop();
        let current = self.current(ctx);
        if ended == Some(current.id()) && current.is_in_pass() {
            self.follow(ctx, &current);
            current.end_pass(ctx, Pass::Over);
        }
    }

    #[cfg(not(egui_036))]
    fn on_exit(&mut self, _: &Context) {
        self.end();
    }
}
