// The tuning numbers of nested pricing. They change its speed, never the truth of a bound.
#pragma once

#include "corridors/tuning.hpp"

namespace core::lapcs::nest::tuning {

// The plan.
inline constexpr int longest = 8192;              // of a sequence; the checker takes no more
inline constexpr double least_nested_share = 0.7; // of the guide's arcs
inline constexpr double length_exponent = 1.5;    // a guide is best with many arcs and few rows
inline constexpr int least_unit = 16;             // coarser prices bound worse than chains do
inline constexpr int most_unit = 1024;

// Memory.
inline constexpr std::int64_t most_states = 1'000'000'000; // their offsets are ints
inline constexpr int bytes_per_state = 3;                  // with the padding of its line
inline constexpr int tables_per_thread = 2;                // for prices, and for the polisher
inline constexpr int most_spare_room = 50; // a table that much too large is given back

// A pass over fewer states is too short to be worth losing to a stop.
inline constexpr int least_stoppable_states = 20'000'000;

// What takes as long as a visit to a match.
inline constexpr int vectors_per_work = 8;
inline constexpr int matches_per_work = 2;
inline constexpr int passes_of_loading = 2;
inline constexpr int states_per_work = 4; // in the first filter

// The first filter may take this many times the work that the search has done before.
inline constexpr int impatience = 3;

inline constexpr corridors::tuning::Stepping stepping{
    .steps = 20, .boldness = 0.2, .memory = 0.75, .tie_margin = 0};

// The polisher.
inline constexpr int most_idle_steps = 4;
inline constexpr int noise_divisor = 10; // a weight is lowered by up to a unit over this

} // namespace core::lapcs::nest::tuning
