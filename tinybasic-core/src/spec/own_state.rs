//! The state that a dialect keeps for itself during a run. Only the dialect's own code looks inside.

/// A type that is one of the variants of [`OwnState`].
pub(crate) trait OwnStateVariant {
    /// The state of this type, which is created on first use.
    fn within(state: &mut Option<Box<OwnState>>) -> &mut Self;
}

macro_rules! own_states {
    ($($variant:ident = $folder:ident,)*) => {
        /// The private state of any dialect that has some. An enum keeps a run's state plain data.
        #[derive(Clone)]
        pub(crate) enum OwnState {
            $($variant(crate::dialects::$folder::State),)*
        }

        $(impl OwnStateVariant for crate::dialects::$folder::State {
            fn within(state: &mut Option<Box<OwnState>>) -> &mut Self {
                let fresh = || Box::new(OwnState::$variant(Self::default()));
                match &mut **state.get_or_insert_with(fresh) {
                    OwnState::$variant(own) => own,
                    _ => unreachable!("a run keeps to one dialect"),
                }
            }
        })*
    };
}

own_states! {
    Toy = toy,
    Walker = walker,
    Pittman = pittman,
    Level1 = level1,
    Nibl = nibl,
}
