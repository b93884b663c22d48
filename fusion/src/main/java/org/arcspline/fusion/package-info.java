/**
 * From raw IMU and GNSS to poses with covariance. Start with {@link org.arcspline.fusion.Smoother}.
 */
package org.arcspline.fusion;
