// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_ATTRIBUTE_DEFAULT_H
#define RELAY_ATTRIBUTE_DEFAULT_H

#include "ns3/object-factory.h"

#include <sstream>
#include <string>

// Where the module would set an attribute itself, a value that the user chose comes first.

namespace ns3::relay
{

/// @return whether Config::SetDefault has given an attribute a value, even its usual one
inline bool
IsDefaultChosen(TypeId type, const std::string& attribute)
{
    TypeId::AttributeInformation information;
    return type.LookupAttributeByName(attribute, &information) &&
           information.initialValue != information.originalInitialValue;
}

/// @return whether a factory, or else Config::SetDefault, has given an attribute a value
inline bool
IsChosen(const ObjectFactory& factory, const std::string& attribute)
{
    // A factory tells what it holds only as text: TYPE[NAME=VALUE|NAME=VALUE].
    std::ostringstream text;
    text << factory;
    return text.str().find('[' + attribute + '=') != std::string::npos ||
           text.str().find('|' + attribute + '=') != std::string::npos ||
           IsDefaultChosen(factory.GetTypeId(), attribute);
}

} // namespace ns3::relay

#endif // RELAY_ATTRIBUTE_DEFAULT_H
