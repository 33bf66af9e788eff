#include "star/family.hpp"

#include "base/counts.hpp"

namespace core::star {

Family::Family(const std::vector<Sequence>& all, const std::vector<std::vector<int>>& all_arcs,
               Restriction restriction, std::vector<int> members)
    : given_(all.size()), members_(std::move(members)) {
    const std::vector<int> counts = least_counts(all);
    for (const int count : counts)
        is_limited.push_back(restriction == Restriction::repetition_free && count > 1);
    for (const int member : members_) {
        Sequence& letters = sequences.emplace_back();
        std::vector<int>& origins = origins_.emplace_back();
        std::vector<int> kept_at; // by position as given, or -1
        for (const int letter : all[member]) {
            const bool is_common = letter < std::ssize(counts) && counts[letter] > 0;
            if (is_common) letters.push_back(letter), origins.push_back(int(kept_at.size()));
            kept_at.push_back(is_common ? int(letters.size()) - 1 : -1);
        }
        if (restriction == Restriction::arc_preserving)
            arcs.emplace_back(arcs_among(all_arcs[member], kept_at), int(letters.size()));
    }
}

Positions Family::as_given(const Positions& matches) const {
    const std::size_t size = members_.size();
    Positions given(matches.size() / size * given_, -1);
    for (std::size_t index = 0; index < matches.size(); ++index)
        given[index / size * given_ + members_[index % size]] =
            origins_[index % size][matches[index]];
    return given;
}

} // namespace core::star
