// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_FLAGS_H
#define RELAY_FLAGS_H

#include "relay-parameter-table.h"

#include <functional>
#include <map>
#include <string>
#include <vector>

// The command lines of the programs. ns-3's CommandLine prints their help but does not read their
// values: it cuts them at a space, wraps negative numbers and accepts stray words.

namespace ns3::relay
{

/// A program's command line.
struct Program
{
    std::string name;             //!< Such as `relay-lifetime`
    std::string usage;            //!< A paragraph for --help
    std::vector<Parameter> flags; //!< All that --help lists
};

/// @return a flag of one program, which reads the value itself; its default is `auto`
Parameter MakeTextFlag(const std::string& name, const std::string& help);

/// The flags that were given, by name, with their values as typed.
using Flags = std::map<std::string, std::string>;

/**
 * Read a command line and run a program's body, unless the command line asks for help.
 *
 * @param program the program
 * @param argc as for main()
 * @param argv as for main()
 * @param body returns the exit status
 * @return the exit status: the body's, 2 after an InputError, or 1 after another exception
 */
int RunProgram(const Program& program,
               int argc,
               char* argv[],
               const std::function<int(Flags)>& body);

/**
 * @param flags the flags, from which it is removed
 * @param name a flag's name
 * @return its value, or `auto` if it was not given
 */
std::string TakeFlag(Flags& flags, const std::string& name);

/**
 * @param flag the value of --output
 * @param fallback the folder for `auto` when the working folder holds other work
 * @param results the files and folders that the program writes, the first of them always
 * @return where to write. For `auto`, a working folder that is fresh, as SEM's is, is used itself.
 */
std::string ChooseOutputFolder(const std::string& flag,
                               const std::string& fallback,
                               const std::vector<std::string>& results);

/**
 * @param program a program's name
 * @param flags its flags
 * @return the command, quoted for a POSIX shell
 */
std::string FormatCommand(const std::string& program, const Flags& flags);

/// @return a message of the library's, with each setting that it names put as the flag that sets it
std::string NameFlags(std::string message);

/// @return the parts of the text between separators, empty ones included
std::vector<std::string> Split(const std::string& text, char separator);

} // namespace ns3::relay

#endif // RELAY_FLAGS_H
