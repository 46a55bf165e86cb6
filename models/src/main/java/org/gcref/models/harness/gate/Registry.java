package org.gcref.models.harness.gate;

import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.gcref.spec.Collector;
import org.gcref.spec.Settings;
import org.gcref.spec.SettingsException;

/** Finds collectors, which offer themselves as services. */
public final class Registry {
    private Registry() {}

    /**
     * The collectors on gcref's own class path, the single-threaded reference first, and then those on another.
     *
     * @param classpath jars and folders, or ""
     * @throws SettingsException if the class path is wrong or offers nothing
     */
    public static List<Collector> load(String classpath) {
        ClassLoader own = Registry.class.getClassLoader();
        ClassLoader parent = own == null ? ClassLoader.getSystemClassLoader() : own;
        try {
            List<Collector> builtIn = load(parent);
            List<Collector> all = classpath.isEmpty() ? builtIn : load(new URLClassLoader(urls(classpath), parent));
            if (!classpath.isEmpty() && all.size() == builtIn.size()) {
                throw new SettingsException("the class path offers no collector: name its class in META-INF/services/"
                        + Collector.class.getName());
            }
            return all;
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new SettingsException("a collector cannot be loaded: " + e.getMessage());
        }
    }

    private static List<Collector> load(ClassLoader loader) {
        List<Collector> collectors = new ArrayList<>();
        ServiceLoader.load(Collector.class, loader).forEach(collectors::add);
        collectors.sort(Comparator.comparing(
                collector -> collector.guarantees(Settings.DEFAULTS).threads()));
        return collectors;
    }

    private static URL[] urls(String classpath) {
        List<URL> urls = new ArrayList<>();
        for (String entry : classpath.split(File.pathSeparator, -1)) {
            File file = new File(entry);
            if (!file.exists()) {
                throw new SettingsException("the class path names '" + entry + "', which does not exist");
            }
            try {
                urls.add(file.toURI().toURL());
            } catch (MalformedURLException e) {
                throw new SettingsException("the class path names '" + entry + "', which is not a path");
            }
        }
        return urls.toArray(URL[]::new);
    }
}
