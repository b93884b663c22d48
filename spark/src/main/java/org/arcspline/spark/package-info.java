/**
 * {@code fit} and {@code map} on Apache Spark: {@code SparkPipeline} for Java, and the command
 * line.
 */
package org.arcspline.spark;
