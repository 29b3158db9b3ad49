// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GRID_H
#define RELAY_GRID_H

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace ns3::relay
{

using Row = std::vector<std::string>; //!< The cells of a line

constexpr size_t SEARCHED_LINES = 200; //!< The header is among this many lines, blanks apart

/// A row and where it is.
struct Line
{
    size_t number{0}; //!< In the file
    Row cells{};      //!< Of a comment, those after its `#`; none if they are malformed
    bool isComment{false};
    std::string text{};    //!< As it stands, of a comment or a line near the top
    size_t offset{0};      //!< For Grid::read
    bool isTooWide{false}; //!< Whether that is why it has no cells
};

/// Rows of cells, of whatever format, before it is known which is the header.
struct Grid
{
    using Visitor = std::function<bool(Line&)>; //!< Returns whether to go on

    std::string path;      //!< Names the file in messages
    std::string form;      //!< Such as `comma-separated`
    char separator{0};     //!< None if the file has cells, and not text. A space stands for any run
    std::vector<Line> top; //!< Those among which a header is sought
    /// Visit the lines from one of those on. The first is a row, though it be a comment
    std::function<void(const Line& first, const Visitor&)> read;
    size_t unendedLine{0}; //!< The last, if it has no line end
    bool mayHaveComments{true};
    std::string searched{}; //!< How far the top reaches, if not to the end

    /// @return up to that many rows from a line of the top on; fewer if they are malformed
    std::vector<Row> Peek(size_t at, size_t count) const;

    /// @return the cells of a line of the top, as headings
    Row GetHeadings(size_t at) const;
};

/// @return a decoded text as each separator would split it, the likeliest first
std::vector<Grid> SplitIntoGrids(const std::shared_ptr<const std::string>& text,
                                 const std::string& path);

/// @param lines the cells as they were stored; a comment's first still has its `#`
Grid MakeGrid(std::vector<Line> lines, const std::string& path, const std::string& form);

/// @return whether a cell starts with a number, or with a hemisphere and a number
bool LooksNumeric(const std::string& cell);

/// @return whether a cell is a number and no more, under either decimal mark
bool IsPlainNumber(const std::string& cell);

/// Spaces split `x (ft)` in two; put such headings together again.
Row JoinUnits(const Row& words);

} // namespace ns3::relay

#endif // RELAY_GRID_H
