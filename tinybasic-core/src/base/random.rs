//! The state behind RND, and a default generator for dialects whose original algorithm is unknown.
//! The sequences never change between releases.

#[derive(Clone, Copy)]
pub(crate) struct Generator(pub(crate) u32);

impl Generator {
    /// A generator in the original's `first` state, with any `seed` of the host's mixed in. Mixing
    /// is needed because nearby states give nearby first numbers.
    pub(crate) fn starting_at(first: u32, seed: Option<u64>) -> Generator {
        let mut generator = Generator(first);
        seed.into_iter().for_each(|seed| generator.stir(seed));
        generator
    }

    /// A number in `0..range`, from the high bits of a linear congruential generator (LCG). `None`
    /// unless `range` is positive.
    #[inline]
    pub(crate) fn below(&mut self, range: i32) -> Option<i32> {
        (range > 0).then(|| ((u64::from(self.step()) * range as u64) >> 32) as i32)
    }

    #[inline]
    pub(crate) fn step(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0
    }

    /// Steps a 16-bit linear congruential generator, and returns its new state as a signed number.
    #[inline]
    pub(crate) fn step_16(&mut self, multiplier: u16, increment: u16) -> i32 {
        self.0 = (self.0 as u16).wrapping_mul(multiplier).wrapping_add(increment).into();
        i32::from(self.0 as i16)
    }

    pub(crate) fn stir(&mut self, seed: u64) {
        let mixed = (seed ^ u64::from(self.0)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = (mixed >> 32) as u32;
    }
}

/// Steps a SplitMix64 generator. Unlike an LCG's, its outputs for nearby states, such as a clock's
/// seconds, are unrelated.
pub(crate) fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ (mixed >> 31)
}
