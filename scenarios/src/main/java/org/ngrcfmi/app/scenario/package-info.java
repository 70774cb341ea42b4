/** Scenario files: reading them, changing keys, and the settings that they hold. */
@NullMarked
package org.ngrcfmi.app.scenario;

import org.jspecify.annotations.NullMarked;
