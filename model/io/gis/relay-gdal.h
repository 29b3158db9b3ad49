// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_GDAL_H
#define RELAY_GDAL_H

#include "ns3/relay-error.h"

#include <string>

#ifdef RELAY_HAS_GDAL
#include <cpl_error.h>
#include <ogr_srs_api.h>
#endif

namespace ns3::relay
{

#ifdef RELAY_HAS_GDAL

/// Keeps GDAL off the network, and its messages off the terminal while this lives.
class QuietGdal
{
  public:
    QuietGdal()
    {
        OSRSetPROJEnableNetwork(FALSE);
        CPLPushErrorHandlerEx(CountFailure, &m_failures);
        CPLErrorReset();
    }

    QuietGdal(const QuietGdal&) = delete;
    QuietGdal& operator=(const QuietGdal&) = delete;

    ~QuietGdal()
    {
        CPLPopErrorHandler();
    }

    /// @return whether GDAL has reported a failure, which it often does without returning one
    bool HasFailed() const
    {
        return m_failures > 0;
    }

  private:
    static void CountFailure(CPLErr kind, CPLErrorNum /* number */, const char* /* message */)
    {
        *static_cast<size_t*>(CPLGetErrorHandlerUserData()) += kind >= CE_Failure ? 1 : 0;
    }

    mutable size_t m_failures{0};
};

#endif // RELAY_HAS_GDAL

/// @param what such as `an elevation model`
[[noreturn]] inline void
RefuseWithoutGdal(const std::string& what)
{
    throw InputError(what + " needs GDAL, and this build has none; install it (Debian and Ubuntu: "
                            "libgdal-dev), then configure and build again");
}

} // namespace ns3::relay

#endif // RELAY_GDAL_H
