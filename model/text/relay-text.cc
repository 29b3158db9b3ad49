// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-text.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <iconv.h>
#include <map>
#include <memory>

namespace ns3::relay
{

namespace
{

using namespace std::string_view_literals;

/// Closes a C file.
struct FileCloser
{
    void operator()(std::FILE* file) const
    {
        std::fclose(file);
    }
};

using File = std::unique_ptr<std::FILE, FileCloser>;

/// What a scan for UTF-8 found.
struct Utf8Scan
{
    size_t firstInvalid{std::string::npos}; //!< The offset of the first byte that is not UTF-8
    size_t invalid{0};                      //!< How many sequences are not
    size_t multiByte{0};                    //!< How many valid characters lie beyond ASCII
};

Utf8Scan
ScanUtf8(std::string_view bytes)
{
    namespace utf = boost::locale::utf;
    Utf8Scan scan;
    for (auto at = bytes.begin(); at != bytes.end();)
    {
        const size_t offset = at - bytes.begin();
        const utf::code_point character = utf::utf_traits<char>::decode(at, bytes.end());
        if (character == utf::illegal || character == utf::incomplete)
        {
            scan.firstInvalid = std::min(scan.firstInvalid, offset);
            ++scan.invalid;
        }
        else if (character > 0x7F)
        {
            ++scan.multiByte;
        }
    }
    return scan;
}

std::string
LocateEnd(const std::string& path, std::string_view text)
{
    return Locate(path, 1 + std::count(text.begin(), text.end(), '\n'));
}

void
RefuseKnownBinaries(std::string_view bytes, const std::string& path)
{
    if (boost::starts_with(bytes, "PK\x03\x04") || boost::starts_with(bytes, "\xD0\xCF\x11\xE0"))
    {
        throw InputError(path + ": this is a workbook or an archive, not text; save the table as "
                                "CSV, or unpack it");
    }
    if (boost::starts_with(bytes, "\x1F\x8B"))
    {
        throw InputError(path + ": this file is compressed; unpack it first");
    }
}

std::string
DetectEncoding(std::string_view bytes, const std::string& path)
{
    constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{
        {{"\xEF\xBB\xBF", "UTF-8"},
         {"\xFF\xFE\0\0"sv, "UTF-32LE"},
         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
         {"\xFF\xFE", "UTF-16LE"},
         {"\xFE\xFF", "UTF-16BE"}}};
    for (const auto& [mark, name] : marks)
    {
        if (boost::starts_with(bytes, mark))
        {
            return name;
        }
    }
    // Unmarked UTF-16 of digits and Latin letters has a zero in every other byte.
    const size_t sample = std::min<size_t>(bytes.size(), 4096);
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < sample; ++i)
    {
        zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
    }
    for (const size_t parity : {0, 1})
    {
        if (zeros[parity] > sample / 4 && zeros[1 - parity] <= sample / 32)
        {
            return parity == 0 ? "UTF-16BE" : "UTF-16LE";
        }
    }
    const Utf8Scan scan = ScanUtf8(bytes);
    if (scan.invalid > 0 && scan.multiByte >= scan.invalid)
    {
        throw ReadError(ReadCause::ENCODING,
                        LocateEnd(path, bytes.substr(0, scan.firstInvalid)) +
                            "the file mixes UTF-8 with another encoding; save it again as UTF-8");
    }
    return scan.invalid == 0 ? "UTF-8" : "Windows-1252";
}

std::string
ConvertToUtf8(std::string& bytes, const std::string& path, const std::string& encoding)
{
    if (!IsEncoding(encoding))
    {
        throw InputError("ReadOptions::encoding: " + Quote(encoding) +
                         " is not known; `iconv -l` lists the names");
    }
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
    std::string text;
    char* in = bytes.data();
    size_t inLeft = bytes.size();
    std::array<char, 16384> buffer{};
    while (inLeft > 0)
    {
        char* out = buffer.data();
        size_t outLeft = buffer.size();
        const bool failed =
            iconv(converter, &in, &inLeft, &out, &outLeft) == static_cast<size_t>(-1) &&
            errno != E2BIG;
        text.append(buffer.data(), out);
        if (failed)
        {
            throw ReadError(ReadCause::ENCODING,
                            LocateEnd(path, text) + "this is not " + encoding +
                                " text, or it is cut off; save the file as UTF-8");
        }
    }
    // Some converters hold a letter back, in case an accent follows it.
    char* out = buffer.data();
    size_t outLeft = buffer.size();
    iconv(converter, nullptr, nullptr, &out, &outLeft);
    return text.append(buffer.data(), out);
}

} // namespace

bool
IsEncoding(const std::string& name)
{
    // After a slash iconv takes options, one of which drops bad bytes in silence.
    iconv_t converter = iconv_open("UTF-8", name.c_str());
    return reinterpret_cast<intptr_t>(converter) != -1 && iconv_close(converter) == 0 &&
           !name.empty() && name.find('/') == std::string::npos;
}

Text
DecodeText(std::string bytes, const std::string& path, const std::string& encoding)
{
    RefuseKnownBinaries(bytes, path);
    Text text;
    text.encoding = encoding == "auto" ? DetectEncoding(bytes, path) : encoding;
    const bool isUtf8 = text.encoding == "UTF-8" && ScanUtf8(bytes).invalid == 0;
    text.content = isUtf8 ? std::move(bytes) : ConvertToUtf8(bytes, path, text.encoding);
    if (boost::starts_with(text.content, "\xEF\xBB\xBF"))
    {
        text.content.erase(0, 3);
    }
    if (!text.content.empty() && text.content.back() == '\x1A')
    {
        text.content.pop_back(); // The end-of-file mark of DOS programs
    }
    // CR CR LF is what comes of writing CR LF in Windows' text mode.
    for (const char* end : {"\r\r\n", "\r\n", "\r"})
    {
        boost::replace_all(text.content, end, "\n");
    }

    if (const size_t zero = text.content.find('\0'); zero != std::string::npos)
    {
        throw InputError(LocateEnd(path, std::string_view(text.content).substr(0, zero)) +
                         "this is not a text file: it holds a zero byte");
    }
    return text;
}

std::string
ReadBytes(const std::string& path, const std::function<size_t(std::string_view start)>& getLimit)
{
    const File file(std::fopen(path.c_str(), "rb"));
    if (!file)
    {
        throw InputError(path + ": cannot open it: " + std::strerror(errno));
    }
    std::array<char, 65536> buffer{};
    std::string bytes;
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    const size_t maxBytes = getLimit(bytes);
    const auto checkSize = [&](uintmax_t size) {
        if (size > maxBytes)
        {
            throw InputError(path + ": the file is larger than the limit of " +
                             (maxBytes >= 1 << 20 ? std::to_string(maxBytes >> 20) + " MiB"
                                                  : std::to_string(maxBytes) + " bytes"));
        }
    };
    checkSize(bytes.size());
    std::error_code hasNoSize;
    if (const uintmax_t size = std::filesystem::file_size(path, hasNoSize); !hasNoSize)
    {
        checkSize(size);
        bytes.reserve(size);
    }
    while (const size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get()))
    {
        checkSize(bytes.size() + count);
        bytes.append(buffer.data(), count);
    }
    if (std::ferror(file.get()) != 0)
    {
        throw InputError(path + ": cannot read it: " + std::strerror(errno));
    }
    return bytes;
}

Text
ReadTextFile(const std::string& path, size_t maxBytes, const std::string& encoding)
{
    return DecodeText(ReadBytes(path, [=](std::string_view) { return maxBytes; }), path, encoding);
}

std::vector<std::string_view>
SplitText(std::string_view text, char separator)
{
    std::vector<std::string_view> parts;
    for (size_t at = 0; at <= text.size();)
    {
        const size_t end = std::min(text.find(separator, at), text.size());
        parts.push_back(text.substr(at, end - at));
        at = end + 1;
    }
    return parts;
}

std::string_view
Trim(std::string_view text)
{
    // The last four are the no-break, narrow no-break and zero-width spaces, and a stray BOM.
    constexpr std::array<std::string_view, 8>
        spaces{" ", "\t", "\n", "\r", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF"};
    const auto isVisibleAscii = [](char character) { return character > ' ' && character < 0x7F; };
    size_t before = 0;
    while (!text.empty() && text.size() != before &&
           !(isVisibleAscii(text.front()) && isVisibleAscii(text.back())))
    {
        before = text.size();
        for (const auto space : spaces)
        {
            if (boost::starts_with(text, space))
            {
                text.remove_prefix(space.size());
            }
            if (boost::ends_with(text, space))
            {
                text.remove_suffix(space.size());
            }
        }
    }
    return text;
}

std::string
ToLower(std::string_view text)
{
    std::string lower(text);
    for (char& character : lower)
    {
        if (character >= 'A' && character <= 'Z')
        {
            character += 'a' - 'A';
        }
    }
    return lower;
}

std::string
Quote(std::string_view text)
{
    constexpr size_t longest = 60;
    size_t size = std::min(text.size(), longest);
    while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80)
    {
        --size; // Cut between characters
    }
    std::string quoted = "'";
    for (const char character : text.substr(0, size))
    {
        quoted += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
    }
    return quoted + (size < text.size() ? "...'" : "'");
}

std::string
QuoteFirstFew(const std::vector<std::string>& texts)
{
    constexpr size_t mostShown = 8;
    std::string list;
    for (size_t i = 0; i < std::min(texts.size(), mostShown); ++i)
    {
        list += (i > 0 ? ", " : "") + Quote(texts[i]);
    }
    return texts.size() > mostShown
               ? list + " and " + std::to_string(texts.size() - mostShown) + " more"
               : list;
}

std::string
Locate(const std::string& path, size_t line)
{
    return path + ":" + std::to_string(line) + ": ";
}

std::string
CountOf(size_t count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

void
CheckLimit(size_t count, size_t limit, const char* noun, const std::string& where)
{
    if (count > limit)
    {
        throw InputError(where + (where.empty() ? "" : ": ") +
                         "the file has more than the limit of " + CountOf(limit, noun));
    }
}

std::string
FormatFixed(double value, int decimals)
{
    std::array<char, 400> buffer{};
    const std::string text(buffer.data(),
                           std::to_chars(buffer.data(),
                                         buffer.data() + buffer.size(),
                                         value,
                                         std::chars_format::fixed,
                                         decimals)
                               .ptr);
    return text.substr(text[0] == '-' && text.find_first_not_of("-0.") == std::string::npos ? 1
                                                                                            : 0);
}

std::string
FormatPercent(double fraction)
{
    if (fraction > 0 && fraction < 0.001)
    {
        return "<0.1%";
    }
    if (fraction < 1 && fraction > 0.999)
    {
        return ">99.9%";
    }
    return FormatFixed(100 * fraction, fraction == 0 || fraction == 1 ? 0 : 1) + "%";
}

std::string
EscapeHtml(std::string_view text)
{
    namespace utf = boost::locale::utf;
    static const std::map<utf::code_point, const char*> entities{{'&', "&amp;"},
                                                                 {'<', "&lt;"},
                                                                 {'>', "&gt;"},
                                                                 {'"', "&quot;"},
                                                                 {'\'', "&#39;"}};
    std::string escaped;
    for (auto at = text.begin(); at != text.end();)
    {
        const auto start = at;
        const utf::code_point character = utf::utf_traits<char>::decode(at, text.end());
        if (const auto entity = entities.find(character); entity != entities.end())
        {
            escaped += entity->second;
        }
        else if ((character < ' ' && character != '\n' && character != '\t') ||
                 character == 0xFFFE || character == 0xFFFF || !utf::is_valid_codepoint(character))
        {
            // XML has no way to write these, and one of them makes a whole SVG file unreadable.
            escaped += "\xEF\xBF\xBD";
        }
        else
        {
            escaped.append(start, at);
        }
    }
    return escaped;
}

} // namespace ns3::relay
