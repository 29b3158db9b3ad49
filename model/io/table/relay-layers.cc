// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-layers.h"

#include "relay-text.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <set>

namespace ns3::relay
{

namespace
{

using Layers = std::vector<const FileLayer*>;

std::string
ListLayers(const Layers& layers)
{
    constexpr size_t mostShown = 30;
    std::string list;
    for (size_t i = 0; i < std::min(layers.size(), mostShown); ++i)
    {
        const FileLayer& layer = *layers[i];
        std::string content;
        for (const auto& [count, noun] : {std::pair(layer.Count(&Feature::points), "point"),
                                          std::pair(layer.Count(&Feature::polygons), "polygon"),
                                          std::pair(layer.Count(&Feature::lines), "line")})
        {
            content += count == 0 ? "" : (content.empty() ? " (" : ", ") + CountOf(count, noun);
        }
        list += (i > 0 ? ", " : "") + Quote(layer.name) + content + (content.empty() ? "" : ")");
    }
    return list + (layers.size() > mostShown
                       ? " and " + std::to_string(layers.size() - mostShown) + " more"
                       : "");
}

Layers
Select(const Layers& layers, const std::function<bool(const FileLayer&)>& test)
{
    Layers selected;
    std::copy_if(layers.begin(),
                 layers.end(),
                 std::back_inserter(selected),
                 [&](const FileLayer* layer) { return test(*layer); });
    return selected;
}

/// @return the layers that the option names, in the file's order; none for `auto` and `all`
Layers
FindNamed(const Layers& all, const std::string& option, const std::string& start)
{
    const auto find = [&all](std::string_view name) {
        const Layers exact =
            Select(all, [=](const FileLayer& layer) { return layer.name == name; });
        return exact.empty()
                   ? Select(all,
                            [=](const FileLayer& layer) { return NamesLayer(name, layer.name); })
                   : exact;
    };
    if (Layers whole = option == "auto" ? Layers() : find(option);
        !whole.empty() || option == "auto" || option == "all")
    {
        return whole;
    }
    std::set<const FileLayer*> named;
    for (const std::string_view name : SplitText(option, ';'))
    {
        const Layers found = find(name);
        if (found.empty())
        {
            throw InputError(start + Quote(name) + " for ReadOptions::layer; " +
                             (all.size() == 1 && all[0]->name.empty()
                                  ? "it has no parts, so leave that out"
                                  : "it has " + ListLayers(all)));
        }
        named.insert(found.begin(), found.end());
    }
    return {named.begin(), named.end()};
}

} // namespace

bool
NamesLayer(std::string_view name, const std::string& layer)
{
    return !layer.empty() && ToLower(Trim(name)) == ToLower(Trim(layer));
}

LayerChoice
ChooseLayers(const LayeredFile& file,
             const std::string& path,
             const std::string& option,
             const std::string& wanted,
             const std::function<bool(const FileLayer&)>& isOffered)
{
    Layers all;
    for (const FileLayer& layer : file.layers)
    {
        all.push_back(&layer);
    }
    std::string others = boost::join(file.passedOver, ", ");
    if (all.empty())
    {
        throw InputError(path + ": this " + file.form + " has no " + wanted +
                         (others.empty() ? "" : ", only " + others));
    }
    Layers chosen = FindNamed(all, option, path + ": it has no " + file.noun + " ");
    const bool isNamed = !chosen.empty();
    if (!isNamed)
    {
        // The reader of a lone table can best say what is wrong with it.
        chosen = all.size() == 1 && (all[0]->IsTable() || file.form.empty())
                     ? all
                     : Select(all, [&](const FileLayer& layer) {
                           return !layer.isAside && isOffered(layer);
                       });
    }
    if (chosen.empty())
    {
        const bool mayName = !Select(all, [](const FileLayer& layer) {
                                  return layer.IsTable() || layer.isAside;
                              }).empty();
        throw InputError(
            path + ": found no " + file.noun + " of " + wanted + " in this " + file.form +
            ", which has " + ListLayers(all) + (others.empty() ? "" : " and " + others) +
            (mayName ? "; if one is meant, name it with ReadOptions::layer=NAME"
                     : "; nodes are points, and Site::keepOut and Site::allowed take polygons"));
    }
    const bool hasTable =
        !Select(chosen, [](const FileLayer& layer) { return layer.IsTable(); }).empty();
    if (chosen.size() > 1 && (hasTable || (!isNamed && option == "auto" && !file.isOwnFormat)))
    {
        throw Ask(path + ": " + CountOf(chosen.size(), file.noun) +
                      " could be meant: " + ListLayers(chosen),
                  std::string("name one with ReadOptions::layer=NAME") +
                      (hasTable ? "" : ", several with ; between, or say ReadOptions::layer=all"));
    }
    std::vector<std::string> names;
    for (const FileLayer* layer : chosen)
    {
        names.push_back(layer->name);
    }
    const Layers rest = Select(all, [&chosen](const FileLayer& layer) {
        return !std::binary_search(chosen.begin(), chosen.end(), &layer);
    });
    if (!rest.empty())
    {
        others = "the " + file.noun + (rest.size() > 1 ? "s " : " ") + ListLayers(rest) +
                 (others.empty() ? "" : ", and " + others);
    }
    return {chosen,
            file.form + (names[0].empty() ? ""
                                          : ", " + file.noun + (names.size() > 1 ? "s " : " ") +
                                                QuoteFirstFew(names)),
            others.empty() ? "" : "passed over " + others};
}

} // namespace ns3::relay
