// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-layer-flag.h"

#include "relay-flags.h"
#include "relay-input-file.h"
#include "relay-layers.h"
#include "relay-text.h"
#include "relay-words.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

/// A file of the run.
struct Input
{
    std::string flag;
    std::string path;
    std::optional<std::vector<std::string>> layers{}; //!< Those that the flag could take
};

std::vector<Input>
ListInputs(const InputRequest& request)
{
    std::vector<Input> inputs;
    for (const auto& [flag, path] : {std::pair("site", request.site),
                                     std::pair("deployment", request.deployment),
                                     std::pair("keep", request.keep),
                                     std::pair("candidates", request.candidates)})
    {
        if (path)
        {
            inputs.push_back({flag, *path});
        }
    }
    for (const auto& [flag, paths] : {std::pair("keepOut", request.keepOut),
                                      std::pair("allowed", request.allowed),
                                      std::pair("obstacles", request.obstacles)})
    {
        for (const auto& path : paths)
        {
            inputs.push_back({flag, path});
        }
    }
    return inputs;
}

/// @return those of some files that a name is for
std::vector<Input*>
FindTakers(const std::vector<Input*>& inputs, const std::string& name, const ReadOptions& options)
{
    if (inputs.size() == 1)
    {
        return inputs;
    }
    std::vector<Input*> takers;
    std::string offered;
    for (Input* input : inputs)
    {
        if (!input->layers)
        {
            const bool isForAreas = IsAmong(input->flag, {"keepOut", "allowed", "obstacles"});
            input->layers = ListOfferedLayers(
                input->path,
                input->flag == "candidates" || isForAreas ? ReadOptions() : options,
                isForAreas);
        }
        const auto& layers = *input->layers;
        offered += layers.empty() ? ""
                                  : "; --" + input->flag + "=" + input->path + " offers " +
                                        QuoteFirstFew(layers);
        if ((name == "all" && layers.size() > 1) ||
            std::any_of(layers.begin(), layers.end(), [&](const auto& layer) {
                return NamesLayer(name, layer);
            }))
        {
            takers.push_back(input);
        }
    }
    if (takers.empty() && name == "all" && !inputs.empty())
    {
        return {inputs.front()};
    }
    if (takers.empty())
    {
        throw InputError("--layer: no file of this run offers " + Quote(name) +
                         (offered.empty() ? "; leave it out" : offered));
    }
    if (takers.front()->flag != takers.back()->flag &&
        (name != "all" || takers.front()->path == takers.back()->path))
    {
        throw InputError("--layer: " + Quote(name) + " could be for --" + takers.front()->flag +
                         " or for --" + takers.back()->flag +
                         "; put the flag before it, as in --layer=" + takers.front()->flag + ":" +
                         name);
    }
    return takers;
}

} // namespace

LayerFlag::LayerFlag(const InputRequest& request, const ReadOptions& options)
{
    if (!request.layers)
    {
        return;
    }
    std::vector<Input> inputs = ListInputs(request);
    for (std::string name : Split(*request.layers, ';'))
    {
        const std::string flag = name.substr(0, name.find(':'));
        const bool hasFlag =
            flag != name &&
            IsAmong(
                flag,
                {"site", "deployment", "keep", "candidates", "keepOut", "allowed", "obstacles"});
        name.erase(0, hasFlag ? flag.size() + 1 : 0);
        std::vector<Input*> meant;
        for (Input& input : inputs)
        {
            meant.insert(meant.end(), !hasFlag || input.flag == flag ? 1 : 0, &input);
        }
        for (const Input* input : FindTakers(meant, name, options))
        {
            std::string& layers = m_layers[{input->flag, input->path}];
            layers += (layers.empty() ? "" : ";") + name;
        }
    }
}

ReadOptions
LayerFlag::Apply(ReadOptions options, const std::string& flag, const std::string& path) const
{
    const auto found = m_layers.find({flag, path});
    options.layer = found == m_layers.end() ? "auto" : found->second;
    return options;
}

} // namespace ns3::relay
