// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ENCODING_ERROR_H
#define RELAY_ENCODING_ERROR_H

#include "ns3/relay-error.h"

namespace ns3::relay
{

/// Bytes that are not in the encoding tried. A reader that takes ReadOptions::encoding adds that
/// remedy.
class EncodingError : public InputError
{
  public:
    using InputError::InputError;
};

} // namespace ns3::relay

#endif // RELAY_ENCODING_ERROR_H
