#include "lcs/guide.hpp"

#include <cmath>

namespace core::lcs {

Guide::Guide(const Strings& strings, const std::vector<double>& frequencies, int most_letters,
             std::size_t memory, const Scoreboard& board)
    : most_letters_(most_letters) {
    for (const double frequency : frequencies) chance_of_letter_ += float(frequency * frequency);
    for (int string = 0; string < strings.count(); ++string) {
        offset_.push_back(row_size_);
        row_size_ += strings.length(string) + 1;
    }
    const std::size_t cells = row_size_ * (most_letters + 1);
    if (!strings.has_table() || cells > std::min<std::size_t>(memory / sizeof(float), 80'000'000))
        return;
    table_.resize(cells);
    for (int string = 0; string < strings.count() && !board.stopped(); ++string) {
        const int length = strings.length(string);
        // Each row is scaled to a largest entry of 1, which keeps the order within it.
        std::vector<double> shorter(length + 1, 1), longer(length + 1);
        for (int letters = 1; letters <= most_letters; ++letters, shorter.swap(longer)) {
            // One more letter in the rest changes only where a first letter like it lands.
            longer[length] = 0;
            for (int passed = length - 1; passed >= 0; --passed) {
                const int letter = strings[string][passed];
                const int later = strings.after(string, passed + 1, letter);
                const double gain = shorter[passed + 1] - (later ? shorter[later] : 0);
                longer[passed] = longer[passed + 1] + frequencies[letter] * gain;
            }
            const double scale = longer[0] > 0 ? 1 / longer[0] : 0;
            float* row = &table_[letters * row_size_ + offset_[string]];
            for (int passed = 0; passed <= length; ++passed) {
                longer[passed] = std::max(longer[passed] * scale, 1e-290);
                row[passed] = float(std::log(longer[passed]));
            }
        }
    }
}

} // namespace core::lcs
