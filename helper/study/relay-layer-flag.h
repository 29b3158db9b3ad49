// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_LAYER_FLAG_H
#define RELAY_LAYER_FLAG_H

#include "relay-request.h"

#include "ns3/relay-read-options.h"

#include <map>

namespace ns3::relay
{

/// Shares out the names of --layer among the files of a run.
class LayerFlag
{
  public:
    /**
     * A name with a flag before it, as in `keepOut:lakes`, is for that flag's files. Any other is
     * for the file that has such a layer.
     *
     * @throws InputError if no file has one, or those of two flags do
     */
    LayerFlag(const InputRequest& request, const ReadOptions& options);

    /// @return the options, with the layers of one of a flag's files
    ReadOptions Apply(ReadOptions options, const std::string& flag, const std::string& path) const;

  private:
    std::map<std::pair<std::string, std::string>, std::string> m_layers; //!< By flag and path
};

} // namespace ns3::relay

#endif // RELAY_LAYER_FLAG_H
