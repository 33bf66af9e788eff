#include "python/letters.hpp"

namespace core::python {
namespace {

template <class Character>
Sequence numbered_text(const Character* text, std::size_t size, int* number_of, int& count) {
    Sequence numbers(size);
    for (std::size_t place = 0; place < size; ++place) {
        int& number = number_of[text[place]];
        if (number < 0) [[unlikely]]
            number = count++;
        numbers[place] = number;
    }
    return numbers;
}

std::vector<Sequence> numbered_texts(const std::vector<nanobind::handle>& texts) {
    std::vector<Sequence> all;
    std::vector<int> number_of; // by code point
    int count = 0;
    for (const nanobind::handle text : texts) {
        const std::size_t size = PyUnicode_GET_LENGTH(text.ptr());
        const std::size_t points = PyUnicode_MAX_CHAR_VALUE(text.ptr()) + 1;
        number_of.resize(std::max(number_of.size(), points), -1);
        const auto add = [&](const auto* characters) {
            all.push_back(numbered_text(characters, size, number_of.data(), count));
        };
        switch (PyUnicode_KIND(text.ptr())) {
        case PyUnicode_1BYTE_KIND: add(PyUnicode_1BYTE_DATA(text.ptr())); break;
        case PyUnicode_2BYTE_KIND: add(PyUnicode_2BYTE_DATA(text.ptr())); break;
        default: add(PyUnicode_4BYTE_DATA(text.ptr()));
        }
    }
    return all;
}

} // namespace

std::vector<Sequence> numbered(const std::vector<nanobind::handle>& sequences) {
    const auto is_text = [](nanobind::handle sequence) { return PyUnicode_Check(sequence.ptr()); };
    if (std::ranges::all_of(sequences, is_text)) return numbered_texts(sequences);
    std::vector<Sequence> all;
    const nanobind::dict number_of;
    nanobind::int_ next(0);
    for (const nanobind::handle sequence : sequences) {
        all.emplace_back().reserve(nanobind::len(sequence));
        for (const nanobind::handle letter : sequence) {
            PyObject* const number = PyDict_SetDefault(number_of.ptr(), letter.ptr(), next.ptr());
            if (!number) throw nanobind::python_error();
            all.back().push_back(int(PyLong_AsLong(number)));
            if (number == next.ptr()) next = nanobind::int_(number_of.size());
        }
    }
    return all;
}

} // namespace core::python
