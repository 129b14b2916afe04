//! What the authors of fetchers and decoders rely on. The engine is tested through the facade, over
//! the real back ends.

mod bodies;
mod decoders;
mod sources;
