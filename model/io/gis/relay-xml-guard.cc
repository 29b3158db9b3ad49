// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-xml-guard.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <map>

namespace ns3::relay
{

namespace
{

constexpr size_t NONE = std::string_view::npos;

/// A tag, with the text that comes before it.
struct Tag
{
    std::string_view before;
    std::string_view whole; //!< From `<` to `>`
    std::string_view name;  //!< Without its prefix; empty for a comment, CDATA or a declaration
    bool opens{false};
    bool closes{false};
};

/// @return the first tag of a text, which loses it; nothing if no whole one is left
std::optional<Tag>
TakeTag(std::string_view& rest)
{
    const size_t start = rest.find('<');
    if (start == NONE)
    {
        return std::nullopt;
    }
    const std::string_view from = rest.substr(start);
    const bool isElement = !StartsWithAny(from, {"<!", "<?"});
    const std::string_view mark = StartsWithAny(from, {"<!--"})        ? "-->"
                                  : StartsWithAny(from, {"<![CDATA["}) ? "]]>"
                                                                       : ">";
    size_t end = isElement ? from.find_first_of("\"'>") : from.find(mark);
    while (isElement && end != NONE && from[end] != '>')
    {
        const size_t close = from.find(from[end], end + 1);
        end = close == NONE ? NONE : from.find_first_of("\"'>", close + 1);
    }
    if (end == NONE)
    {
        return std::nullopt;
    }
    Tag tag{rest.substr(0, start), from.substr(0, end + mark.size()), {}};
    if (isElement)
    {
        tag.opens = from[1] != '/';
        tag.closes = !tag.opens || from[end - 1] == '/';
        tag.name = tag.whole.substr(tag.opens ? 1 : 2);
        tag.name = tag.name.substr(0, tag.name.find_first_of(" \t\r\n/>"));
        tag.name.remove_prefix(tag.name.rfind(':') + 1);
    }
    rest.remove_prefix(start + tag.whole.size());
    return tag;
}

/// Visit each tag with the number of elements round it. The visitor's InputError gets the line.
template <typename Visit>
void
ForEachTag(std::string_view text, const std::string& where, Visit visit)
{
    std::string_view rest = text;
    std::vector<std::string_view> open;
    try
    {
        while (const auto tag = TakeTag(rest))
        {
            if (StartsWithAny(tag->whole, {"<!DOCTYPE", "<!ENTITY"}) &&
                ContainsAny(tag->whole, {"[", "ENTITY"}))
            {
                throw InputError(
                    "it defines entities, which are never expanded; save it without them");
            }
            if (tag->closes && !tag->opens)
            {
                if (open.empty() || open.back() != tag->name)
                {
                    throw InputError("it is damaged: the tag " + Quote(tag->whole) + " closes " +
                                     (open.empty() ? "nothing" : "no " + Quote(open.back())));
                }
                open.pop_back();
            }
            visit(*tag, open.size());
            if (tag->opens && !tag->closes)
            {
                open.push_back(tag->name);
            }
            if (open.size() > MAX_XML_DEPTH)
            {
                throw InputError("its XML is nested deeper than the limit of " +
                                 std::to_string(MAX_XML_DEPTH));
            }
        }
        if (!open.empty())
        {
            throw InputError("it is cut off within " + Quote(open.back()) +
                             "; copy or save it again");
        }
    }
    catch (const InputError& error)
    {
        throw InputError(
            Locate(where, 1 + std::count(text.begin(), text.end() - rest.size(), '\n')) +
            error.what());
    }
}

/// @return the value of an attribute; empty if there is none
std::string_view
GetAttribute(std::string_view tag, std::string_view name)
{
    for (size_t at = 0, open = 0; (open = tag.find_first_of("\"'", at)) != NONE;)
    {
        const size_t close = std::min(tag.find(tag[open], open + 1), tag.size());
        std::string_view key = Trim(tag.substr(at, open - at));
        key = Trim(key.substr(0, key.rfind('=')));
        if (key.substr(key.find_last_of(" \t\n") + 1) == name)
        {
            return tag.substr(open + 1, close - open - 1);
        }
        at = close + 1;
    }
    return "";
}

/// KML has `longitude,latitude[,height]`, with spaces between the positions.
void
CheckCoordinates(std::string_view text)
{
    size_t commas = 0;
    for (text = Trim(text); !text.empty();)
    {
        const size_t end = std::min(text.find_first_of(", \t\n"), text.size());
        const std::string_view number = text.substr(0, end);
        text = Trim(text.substr(end));
        const bool goesOn = text.substr(0, 1) == ",";
        if (!ToNumber(number) || (goesOn ? commas == 2 : commas == 0))
        {
            throw InputError(
                "the coordinates at " + Quote(number) +
                " are not longitude,latitude[,height] with decimal points; correct them");
        }
        commas = goesOn ? commas + 1 : 0;
        text = Trim(text.substr(goesOn ? 1 : 0));
    }
}

void
CheckWaypoint(std::string_view tag)
{
    for (const std::string name : {"lat", "lon"})
    {
        if (const std::string_view value = Trim(GetAttribute(tag, name));
            !value.empty() && !ToNumber(value))
        {
            throw InputError(name + "=" + Quote(value) +
                             " is not a number of degrees with a decimal point; correct it");
        }
    }
}

std::string
DecodeXml(std::string bytes, const std::string& where, const std::string& option)
{
    std::string_view start = Trim(std::string_view(bytes).substr(0, 200));
    const auto first = TakeTag(start);
    const std::string declared(first && first->name.empty() ? GetAttribute(first->whole, "encoding")
                                                            : "");
    // Many files say UTF-8 whatever they are in.
    const bool isTrusted =
        option == "auto" &&
        StartsWithAny(ToLower(declared), {"iso", "windows", "shift", "gb", "euc", "big5", "koi"});
    return DecodeText(std::move(bytes), where, isTrusted ? declared : option).content;
}

/// @return what the user is told of an element that is taken out: nothing, or a noun
std::optional<std::string>
FindUnwanted(std::string_view name)
{
    if (IsAmong(name, {"GroundOverlay", "PhotoOverlay", "ScreenOverlay"}))
    {
        return "picture";
    }
    if (name == "NetworkLink" || name == "Tour")
    {
        return name == "Tour" ? "tour" : "unfollowed link";
    }
    return IsAmong(name,
                   {"Schema",
                    "Style",
                    "StyleMap",
                    "CascadingStyle",
                    "styleUrl",
                    "LookAt",
                    "Camera",
                    "Region",
                    "description",
                    "Snippet",
                    "NetworkLinkControl",
                    "Link",
                    "link"})
               ? std::optional<std::string>("")
               : std::nullopt;
}

/// GDAL drops typed data whose schema is elsewhere, and makes 0 of a word; untyped data stays text.
std::string
Retag(const Tag& tag)
{
    if (tag.name == "SimpleData")
    {
        const std::string_view name = GetAttribute(tag.whole, "name");
        return (tag.opens ? "<Data name=\"" +
                                boost::replace_all_copy(std::string(name), "\"", "'") + "\"><value>"
                          : "") +
               (tag.closes ? "</value></Data>" : "");
    }
    const bool isDeclaration = StartsWithAny(tag.whole, {"<?", "<!DOCTYPE"});
    return std::string(tag.name == "SchemaData" || isDeclaration ? "" : tag.whole);
}

} // namespace

std::string
FindXmlRoot(std::string_view start)
{
    // Without its zeros and its byte-order mark, UTF-16 is near enough to ASCII.
    std::string text(start.substr(0, 16384));
    text.erase(std::remove_if(text.begin(),
                              text.end(),
                              [](unsigned char c) { return c == 0 || c > 0x7F; }),
               text.end());
    std::string_view rest = text;
    for (auto tag = TakeTag(rest); tag && Trim(tag->before).empty(); tag = TakeTag(rest))
    {
        if (tag->opens)
        {
            return std::string(tag->name);
        }
        if (StartsWithAny(tag->whole, {"<!DOCTYPE"}))
        {
            const std::string_view name = Trim(tag->whole.substr(9));
            return std::string(name.substr(0, name.find_first_of(" \t\r\n[>")));
        }
    }
    return "";
}

std::optional<std::string>
GuardSheetXml(std::string_view text, const std::string& where, SharedTexts& shared)
{
    std::string prefix;
    std::string plain;
    bool isInText = false;
    bool refers = false;
    ForEachTag(text, where, [&](const Tag& tag, size_t depth) {
        if (isInText)
        {
            shared.sizes.back() += tag.before.size();
        }
        if (tag.name == "si")
        {
            shared.sizes.insert(shared.sizes.end(), tag.opens ? 1 : 0, 0);
            isInText = !tag.closes;
        }
        refers = tag.name == "c" ? GetAttribute(tag.whole, "t") == "s" : refers;
        const double index = refers && tag.name == "v" ? ToNumber(tag.before).value_or(-1) : -1;
        shared.copied += index >= 0 && index < shared.sizes.size() ? shared.sizes[index] : 0;
        const size_t start = tag.opens ? 1 : 2;
        if (tag.opens && depth == 0 &&
            IsAmong(tag.name, {"workbook", "worksheet", "sst", "styleSheet"}))
        {
            prefix = tag.whole.substr(start, tag.name.data() - tag.whole.data() - start);
        }
        if (!prefix.empty())
        {
            const bool hasIt =
                !tag.name.empty() && tag.whole.substr(start, prefix.size()) == prefix;
            plain.append(tag.before)
                .append(tag.whole.substr(0, start))
                .append(tag.whole.substr(start + (hasIt ? prefix.size() : 0)));
        }
    });
    return prefix.empty() ? std::nullopt : std::optional(std::move(plain));
}

GuardedXml
GuardXml(std::string bytes,
         const std::string& where,
         const std::string& encoding,
         size_t maxFeatures)
{
    const std::string text = DecodeXml(std::move(bytes), where, encoding);
    GuardedXml guarded;
    std::map<std::string, size_t> unwanted;
    size_t skippedDepth = NONE;
    size_t folders = 0;
    size_t rootEnd = 0;   // In the guarded text
    size_t outermost = 0; // Elements straight within the root
    ForEachTag(text, where, [&](const Tag& tag, size_t depth) {
        if (skippedDepth != NONE)
        {
            skippedDepth = tag.closes && depth == skippedDepth ? NONE : skippedDepth;
            return;
        }
        guarded.text += guarded.text.empty() ? "" : tag.before;
        if (const auto noun = FindUnwanted(tag.name))
        {
            ++unwanted[*noun];
            skippedDepth = tag.closes ? NONE : depth;
            return;
        }
        // KML allows only one of those, and GDAL would keep the last.
        if (tag.name == "kml" && !tag.opens && depth == 0 && outermost > 1)
        {
            guarded.text.insert(rootEnd, "<Document>") += "</Document>";
        }
        guarded.text += Retag(tag);
        rootEnd = tag.opens && depth == 0 ? guarded.text.size() : rootEnd;
        outermost += tag.opens && depth == 1 ? 1 : 0;
        if (tag.name == "coordinates" && !tag.opens)
        {
            CheckCoordinates(tag.before);
        }
        if (tag.opens && IsAmong(tag.name, {"wpt", "rtept", "trkpt"}))
        {
            CheckWaypoint(tag.whole);
        }
        if (tag.opens && IsAmong(tag.name, {"Placemark", "wpt"}) &&
            ++guarded.features > maxFeatures)
        {
            throw InputError("the file has more than the limit of " +
                             CountOf(maxFeatures, "feature"));
        }
        if (tag.opens && IsAmong(tag.name, {"Folder", "Document"}) && ++folders > MAX_LAYERS)
        {
            throw InputError("the file has more than the limit of " +
                             CountOf(MAX_LAYERS, "folder"));
        }
    });
    unwanted.erase("");
    for (const auto& [noun, count] : unwanted)
    {
        guarded.passedOver.push_back(CountOf(count, noun));
    }
    return guarded;
}

} // namespace ns3::relay
