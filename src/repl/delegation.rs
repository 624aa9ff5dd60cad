//! An enum of engines is an engine. `Engine::run` is generic, so a trait object cannot serve.

/// `$whichever` is a macro that evaluates an expression for the engine in any variant.
macro_rules! delegate_engine {
    ($engines:ty, $whichever:ident) => {
        impl Engine for $engines {
            fn run<O: Observer>(&mut self, host: &mut dyn Host, observer: &mut O) -> Result<RunState, Failure> {
                $whichever!(self, engine => engine.run(host, observer))
            }

            fn depth(&self) -> usize {
                $whichever!(self, engine => engine.depth())
            }

            fn frame(&self, level: usize) -> Frame {
                $whichever!(self, engine => engine.frame(level))
            }

            fn memory_size(&self) -> usize {
                $whichever!(self, engine => engine.memory_size())
            }

            fn to_internal(&self, text: &str) -> Vec<u8> {
                $whichever!(self, engine => engine.to_internal(text))
            }
        }
    };
}

pub(super) use delegate_engine;
