package com.example;

import jakarta.annotation.Resource;
import jakarta.annotation.sql.DataSourceDefinition;
import jakarta.ejb.EJBException;
import jakarta.ejb.Stateless;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** Runs SQL in the caller's transaction. A failure rolls that transaction back. */
@Stateless
@DataSourceDefinition(
        name = "java:app/jdbc/aaa",
        className = "org.h2.jdbcx.JdbcDataSource",
        minPoolSize = 1,
        maxPoolSize = 32,
        url = "jdbc:h2:./aaa;WRITE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE;INIT=RUNSCRIPT FROM 'config/schema.sql'")
public class Database {
    @Resource(lookup = "java:app/jdbc/aaa")
    private DataSource source;

    /** Returns the first column of each row. */
    public <T> List<T> query(Class<T> type, String sql, Object... parameters) {
        try (Connection connection = source.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, parameters);
            ResultSet rows = statement.executeQuery();
            List<T> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getObject(1, type));
            }
            return values;
        } catch (SQLException e) {
            throw new EJBException(e);
        }
    }

    /** Returns the number of rows changed. */
    public int update(String sql, Object... parameters) {
        try (Connection connection = source.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, parameters);
            return statement.executeUpdate();
        } catch (SQLException e) {
            throw new EJBException(e);
        }
    }

    private static void bind(PreparedStatement statement, Object... parameters) throws SQLException {
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
    }
}
