#ifndef WCDP_MODELS_FINITE_INDEX_RANGE_H_
#define WCDP_MODELS_FINITE_INDEX_RANGE_H_

namespace wcdp {

// For a loop over read(i), with i from `begin` up to `end`. Clang 14, which
// lints and fuzzes this code, cannot compile the views of GCC 12's <ranges>.
template <typename Read>
class IndexRange {
 public:
  struct Iterator {
    auto operator*() const { return read(index); }
    void operator++() { ++index; }
    bool operator!=(const Iterator& end) const { return index < end.index; }

    int index;
    Read read;
  };

  IndexRange(int begin, int end, Read read)
      : begin_(begin), end_(end), read_(read) {}

  Iterator begin() const { return {begin_, read_}; }
  Iterator end() const { return {end_, read_}; }
  int size() const { return end_ - begin_; }

 private:
  int begin_, end_;
  Read read_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_INDEX_RANGE_H_
