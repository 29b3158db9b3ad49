// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-xml-guard.h"

#include "relay-text.h"
#include "relay-unit.h"
#include "relay-words.h"

#include <algorithm>
#include <expat.h>
#include <map>
#include <memory>
#include <regex>

namespace ns3::relay
{

namespace
{

/// A tag, with the text that comes before it.
struct Tag
{
    std::string_view before;
    std::string_view whole;  //!< Its name, with any prefix
    const char** attributes; //!< Names and values; null if it closes an element
    size_t depth;            //!< The elements round it

    std::string_view GetName() const
    {
        return whole.substr(whole.rfind(':') + 1);
    }

    std::string_view Get(std::string_view name) const
    {
        for (const char** at = attributes; at && *at; at += 2)
        {
            if (*at == name)
            {
                return at[1];
            }
        }
        return "";
    }

    std::string Format(std::string_view name) const
    {
        std::string text = (attributes ? "<" : "</") + std::string(name);
        for (const char** at = attributes; at && *at; at += 2)
        {
            text += std::string(" ") + *at + "=\"" + EscapeHtml(at[1]) + '"';
        }
        return text + ">";
    }
};

/// Visit each tag of a text in UTF-8. The visitor's InputError gets the line.
void
ForEachTag(std::string_view text,
           const std::string& where,
           const std::function<void(const Tag&)>& visit)
{
    const std::shared_ptr<XML_ParserStruct> parser(XML_ParserCreate("UTF-8"), XML_ParserFree);
    const auto locate = [&] { return Locate(where, XML_GetCurrentLineNumber(parser.get())); };
    size_t depth = 0;
    std::exception_ptr fault;

    struct State
    {
        std::string before;
        std::function<void(const char* name, const char** attributes)>
            onTag; //!< No name: an entity
    } state;

    state.onTag = [&](const char* name, const char** attributes) {
        // No exception may pass through expat, which is C.
        try
        {
            if (!name || depth > MAX_XML_DEPTH)
            {
                throw InputError(
                    name ? "its XML is nested deeper than the limit of " +
                               std::to_string(MAX_XML_DEPTH)
                         : "it defines entities, which are never expanded; save it without them");
            }
            visit({state.before, name, attributes, attributes ? depth++ : --depth});
            state.before.clear();
        }
        catch (...)
        {
            fault = fault ? fault : std::current_exception();
            XML_StopParser(parser.get(), XML_FALSE);
        }
    };
    XML_SetUserData(parser.get(), &state);
    XML_SetElementHandler(
        parser.get(),
        [](void* to, const char* name, const char** all) {
            static_cast<State*>(to)->onTag(name, all);
        },
        [](void* to, const char* name) { static_cast<State*>(to)->onTag(name, nullptr); });
    XML_SetCharacterDataHandler(parser.get(), [](void* to, const char* part, int size) {
        std::replace_copy(part,
                          part + size,
                          std::back_inserter(static_cast<State*>(to)->before),
                          '\r',
                          ' ');
    });
    XML_SetStartDoctypeDeclHandler(
        parser.get(),
        [](void* to, const char*, const char*, const char*, int hasDefinitions) {
            if (hasDefinitions)
            {
                static_cast<State*>(to)->onTag(nullptr, nullptr);
            }
        });
    if (XML_Parse(parser.get(), text.data(), text.size(), XML_TRUE) != XML_STATUS_OK)
    {
        Within(locate, [&] {
            std::rethrow_exception(fault ? fault
                                         : std::make_exception_ptr(InputError(
                                               std::string("it is damaged or cut off (") +
                                               XML_ErrorString(XML_GetErrorCode(parser.get())) +
                                               "); copy or save it again")));
        });
    }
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

/// @return the text in UTF-8, without what scripts often get wrong and a viewer forgives
std::string
DecodeXml(std::string bytes, const std::string& where, const std::string& option)
{
    // Many files say UTF-8 whatever they are in.
    static const std::regex declaration(
        R"(^\s*<\?xml[^>]*encoding\s*=\s*["']((iso|windows|shift|gb|euc|big5|koi)[^"']*))",
        std::regex::icase);
    const std::string start = bytes.substr(0, 200);
    std::smatch declared;
    const bool isTrusted = option == "auto" && std::regex_search(start, declared, declaration);
    std::string text =
        DecodeText(std::move(bytes), where, isTrusted ? declared[1].str() : option).content;
    // Expat takes a declaration only at the very start, and needs none.
    if (const size_t at = text.find('<');
        at != std::string::npos && text.compare(at, 5, "<?xml") == 0)
    {
        text.insert(at + 2, "_");
    }
    std::string mended;
    for (size_t at = 0, dataEnd = 0; at < text.size(); ++at)
    {
        const std::string_view rest = std::string_view(text).substr(at);
        dataEnd =
            at >= dataEnd && StartsWithAny(rest, {"<![CDATA["}) ? text.find("]]>", at) : dataEnd;
        const bool isBare =
            rest[0] == '&' && at >= dataEnd &&
            !StartsWithAny(rest, {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&#"});
        mended += static_cast<uint8_t>(rest[0]) < ' ' && rest[0] != '\n' ? ' ' : rest[0];
        mended += isBare ? "amp;" : "";
    }
    return mended;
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
    return IsListed(name,
                    "Schema Style StyleMap CascadingStyle styleUrl LookAt Camera Region "
                    "description Snippet NetworkLinkControl Link link")
               ? std::optional<std::string>("")
               : std::nullopt;
}

} // namespace

std::string
FindXmlRoot(std::string_view start)
{
    // Without its zeros and its byte-order mark, UTF-16 is near enough to ASCII.
    std::string text(start.substr(0, 16384));
    text.erase(
        std::remove_if(text.begin(), text.end(), [](uint8_t c) { return c == 0 || c > 0x7F; }),
        text.end());
    std::string root;
    const std::shared_ptr<XML_ParserStruct> parser(XML_ParserCreate("UTF-8"), XML_ParserFree);
    static const auto take = [](void* to, std::string_view name) {
        auto& first = *static_cast<std::string*>(to);
        first = first.empty() ? name.substr(name.rfind(':') + 1) : first;
    };
    XML_SetUserData(parser.get(), &root);
    XML_SetStartElementHandler(parser.get(),
                               [](void* to, const char* name, const char**) { take(to, name); });
    XML_SetStartDoctypeDeclHandler(
        parser.get(),
        [](void* to, const char* name, const char*, const char*, int) { take(to, name); });
    XML_Parse(parser.get(), Trim(text).data(), Trim(text).size(), XML_FALSE);
    return root;
}

std::optional<std::string>
GuardSheetXml(std::string_view text, const std::string& where, SharedTexts& shared)
{
    std::string prefix;
    std::string plain;
    bool isInText = false;
    bool refers = false;
    ForEachTag(text, where, [&](const Tag& tag) {
        const std::string_view name = tag.GetName();
        if (isInText)
        {
            shared.sizes.back() += tag.before.size();
        }
        if (name == "si")
        {
            isInText = tag.attributes != nullptr;
            shared.sizes.insert(shared.sizes.end(), isInText ? 1 : 0, 0);
        }
        refers = name == "c" ? tag.Get("t") == "s" : refers;
        const double index = refers && name == "v" ? ToNumber(tag.before).value_or(-1) : -1;
        shared.copied += index >= 0 && index < shared.sizes.size() ? shared.sizes[index] : 0;
        if (tag.depth == 0 && IsAmong(name, {"workbook", "worksheet", "sst", "styleSheet"}))
        {
            prefix = tag.whole.substr(0, tag.whole.size() - name.size());
        }
        if (!prefix.empty())
        {
            plain += EscapeHtml(tag.before) +
                     tag.Format(StartsWithAny(tag.whole, {prefix}) ? name : tag.whole);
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
    GuardedXml guarded;
    std::map<std::string, size_t> unwanted;
    std::optional<size_t> skippedDepth;
    size_t folders = 0;
    size_t rootEnd = 0;   // In the guarded text
    size_t outermost = 0; // Elements straight within the root
    ForEachTag(DecodeXml(std::move(bytes), where, encoding), where, [&](const Tag& tag) {
        const std::string_view name = tag.GetName();
        const bool opens = tag.attributes != nullptr;
        if (skippedDepth)
        {
            skippedDepth = tag.depth == skippedDepth ? std::nullopt : skippedDepth;
            return;
        }
        guarded.text += EscapeHtml(tag.before);
        if (const auto noun = FindUnwanted(name))
        {
            ++unwanted[*noun];
            skippedDepth = tag.depth;
            return;
        }
        // KML allows only one of those, and GDAL would keep the last.
        if (name == "kml" && tag.depth == 0 && outermost > 1)
        {
            guarded.text.insert(rootEnd, "<Document>") += "</Document>";
        }
        // GDAL drops typed data whose schema is elsewhere, and makes 0 of a word.
        guarded.text += name == "SimpleData"
                            ? (opens ? tag.Format("Data") + "<value>" : "</value></Data>")
                        : name == "SchemaData" ? ""
                                               : tag.Format(tag.whole);
        if (!opens)
        {
            return name == "coordinates" ? CheckCoordinates(tag.before) : void();
        }
        rootEnd = tag.depth == 0 ? guarded.text.size() : rootEnd;
        outermost += tag.depth == 1 ? 1 : 0;
        for (const std::string angle : {"lat", "lon"})
        {
            if (const auto value = Trim(tag.Get(angle));
                IsAmong(name, {"wpt", "rtept", "trkpt"}) && !value.empty() && !ToNumber(value))
            {
                throw InputError(angle + "=" + Quote(value) +
                                 " is not a number of degrees with a decimal point; correct it");
            }
        }
        guarded.features += IsAmong(name, {"Placemark", "wpt"}) ? 1 : 0;
        folders += IsAmong(name, {"Folder", "Document"}) ? 1 : 0;
        CheckLimit(guarded.features, maxFeatures, "feature");
        CheckLimit(folders, MAX_LAYERS, "folder");
    });
    unwanted.erase("");
    for (const auto& [noun, count] : unwanted)
    {
        guarded.passedOver.push_back(CountOf(count, noun));
    }
    return guarded;
}

} // namespace ns3::relay
